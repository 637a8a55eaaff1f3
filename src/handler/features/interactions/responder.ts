import { type ChatInputCommandInteraction, type Message, MessageFlags } from 'discord.js';
import { messages } from '../../../messages';
import { Queue } from '../../basics/queue';
import type { Payload, Reply } from '../../basics/types/message';
import { isPrivate, type Part, toParts } from '../answers/payload';

/** Discord waits three seconds for a first sign of life. Half of that is left for the network. */
const DEFER_AFTER = 1500;
/** After fifteen minutes, Discord no longer takes answers to an interaction. */
const EXPIRES_AFTER = 14.9 * 60_000;

/** Answers one interaction. Every request takes its turn, so it is acknowledged exactly once, whatever races. */
export class Responder {
  private readonly turns = new Queue();
  private readonly timer: NodeJS.Timeout;
  private readonly expires = Date.now() + EXPIRES_AFTER;
  private placeholderDeleted = false;

  constructor(
    private readonly interaction: ChatInputCommandInteraction,
    private readonly privateByDefault: () => boolean,
  ) {
    // If the defer fails, so does the answer after it, and that one is reported.
    this.timer = setTimeout(() => this.turns.add(() => this.defer(privateByDefault())).catch(() => {}), DEFER_AFTER);
  }

  /** Gives the last of the messages that it took. */
  send(payload: Payload): Promise<Reply> {
    const secret = isPrivate(payload) ?? this.privateByDefault();
    return this.turns.add(async () => {
      const replies: Reply[] = [];
      for (const part of toParts(payload)) replies.push(await this.sendPart(part, secret));
      return replies[replies.length - 1];
    });
  }

  /** Discord shows an error for an interaction that gets no answer, so a silent command gets a short one. */
  async finish(): Promise<void> {
    clearTimeout(this.timer);
    await this.turns.idle();
    if (!this.interaction.replied) await this.send({ content: messages.done, ephemeral: true });
  }

  private async defer(secret: boolean): Promise<void> {
    const { interaction } = this;
    if (!interaction.deferred && !interaction.replied) {
      await interaction.deferReply(secret ? { flags: MessageFlags.Ephemeral } : {});
    }
  }

  private async sendPart(part: Part, secret: boolean): Promise<Reply> {
    const { interaction } = this;
    if (Date.now() > this.expires && !secret && interaction.channel?.isSendable()) {
      return interaction.channel.send(part);
    }
    // An upload can outlast the deadline.
    if (part.files?.length) await this.defer(secret);

    const flagged = { ...part, flags: (part.flags ?? 0) | (secret ? MessageFlags.Ephemeral : 0) };
    if (!interaction.deferred && !interaction.replied) {
      const { resource } = await interaction.reply({ ...flagged, withResponse: true });
      return this.toReply(resource?.message ?? (await interaction.fetchReply()));
    }
    if (!interaction.replied && !this.placeholderDeleted) {
      if (interaction.ephemeral === secret) return this.toReply(await interaction.editReply(part));
      // A defer fixes who sees its placeholder, and the first follow-up would only fill that in.
      await interaction.deleteReply();
      this.placeholderDeleted = true;
    }
    return this.toReply(await interaction.followUp(flagged));
  }

  /** Message's own edit and delete go through the channel, where a private answer does not exist. */
  private toReply(message: Message): Reply {
    const { webhook } = this.interaction;
    return {
      id: message.id,
      createdTimestamp: message.createdTimestamp,
      edit: (answer) => this.turns.add(() => webhook.editMessage(message.id, answer)),
      delete: () => this.turns.add(() => webhook.deleteMessage(message.id)),
      createMessageComponentCollector: message.createMessageComponentCollector.bind(message),
      awaitMessageComponent: message.awaitMessageComponent.bind(message),
    };
  }
}
