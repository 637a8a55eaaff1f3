import {
  type CommandInteraction,
  type Message,
  type MessageComponentInteraction,
  MessageFlags,
  type ModalComponentData,
  type ModalSubmitInteraction,
  RESTJSONErrorCodes,
} from 'discord.js';
import { linter } from '../../basics/diagnostics';
import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { realTimers } from '../../basics/timers';
import type { Payload, Reply } from '../../basics/types/message';
import {
  asReplacement,
  canReplace,
  ignoreUnknownMessage,
  isPrivate,
  type MessagePart,
  toParts,
} from '../answers/payload';
import { isSlowToUpload } from './upload-size';

export type RepliableInteraction = CommandInteraction | MessageComponentInteraction | ModalSubmitInteraction;

/** After fifteen minutes, Discord no longer takes answers to an interaction. */
const EXPIRES_AFTER = 14.9 * 60_000;

/** Answers one interaction. Every request takes its turn, so it is acknowledged exactly once, whatever races. */
export class Responder {
  /** The message whose button or menu was used, also when that opened a form first. */
  readonly clicked?: Message;
  /** Whether Discord has said that the first answer came too late. */
  isDead = false;
  private readonly turns = new Queue();
  private readonly expires = Date.now() + EXPIRES_AFTER;
  private timer?: NodeJS.Timeout;
  private placeholderDeleted = false;

  constructor(
    private readonly interaction: RepliableInteraction,
    private readonly privateByDefault: () => boolean,
  ) {
    this.clicked = ('message' in interaction && interaction.message) || undefined;
  }

  /** Tells Discord that an answer is coming. It rejects if the interaction is dead. */
  defer(): Promise<void> {
    return this.turns.add(() => this.deferNow(this.privateByDefault()));
  }

  deferAfter(milliseconds: number): void {
    // If the defer fails, so does the answer after it, and that one is reported.
    this.timer = realTimers.setTimeout(() => this.defer().catch(() => {}), milliseconds);
  }

  /** Only a first answer can be a form, and never the answer to a form. */
  async openForm(form: ModalComponentData): Promise<void> {
    await this.acknowledge(() => (this.interaction as CommandInteraction).showModal(form), { replied: true });
  }

  /** Gives the last of the messages that it took. */
  send(payload: Payload): Promise<Reply> {
    // What was meant for a private message stays private, even if it cannot take that message's place.
    const wasSecret = this.clicked?.flags.has(MessageFlags.Ephemeral);
    const secret = isPrivate(payload) ?? ((payload.update && wasSecret) || this.privateByDefault());
    if (payload.update && wasSecret === false && secret && !isPrivate(payload)) {
      linter()?.onPrivateUpdate(this.interaction.client);
    }
    return this.turns.add(async () => {
      const parts = toParts(payload);
      const updated =
        payload.update &&
        parts.length === 1 &&
        (!secret || wasSecret) &&
        (await this.update(parts[0]).catch(ignoreUnknownMessage));
      if (updated) return updated;
      const replies: Reply[] = [];
      for (const part of parts) replies.push(await this.sendPart(part, secret));
      return replies[replies.length - 1];
    });
  }

  /** Discord shows an error for an interaction that gets no answer. Only a click can be answered without a word. */
  async finish(): Promise<void> {
    realTimers.clearTimeout(this.timer);
    await this.turns.idle();
    if (this.interaction.replied || Date.now() > this.expires) return;
    await (this.clicked ? this.defer() : this.send({ content: messages.done, ephemeral: true }));
  }

  private get acknowledged(): boolean {
    return this.interaction.deferred || this.interaction.replied;
  }

  /**
   * Makes the first answer, unless there has been one, and tells whether it did. When Discord's confirmation gets lost,
   * discord.js sends the request again, and is told that it has been answered: that is a success.
   */
  private async acknowledge(
    request: () => Promise<unknown>,
    outcome: Partial<Pick<RepliableInteraction, 'deferred' | 'replied' | 'ephemeral'>>,
  ): Promise<boolean> {
    if (this.acknowledged) return false;
    try {
      await request();
    } catch (error) {
      this.isDead = Object(error).code === RESTJSONErrorCodes.UnknownInteraction;
      if (Object(error).code !== RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged) throw error;
      if (this.acknowledged) return false; // The author's own call came first.
      Object.assign(this.interaction, outcome);
    }
    return true;
  }

  private async deferNow(secret: boolean): Promise<void> {
    const { interaction } = this;
    if (this.clicked && 'deferUpdate' in interaction) {
      await this.acknowledge(() => interaction.deferUpdate(), { deferred: true });
    } else {
      const flags = secret ? MessageFlags.Ephemeral : undefined;
      await this.acknowledge(() => interaction.deferReply({ flags }), { deferred: true, ephemeral: secret });
    }
  }

  /** Puts the answer in the clicked message's place, if it can go there. */
  private async update(part: MessagePart): Promise<Reply | undefined> {
    const { clicked } = this;
    const interaction = this.interaction as MessageComponentInteraction;
    if (!clicked || !canReplace(clicked, part)) return undefined;
    // Once a new message has been the first answer, only the channel leads to the clicked one.
    if (interaction.ephemeral !== null || Date.now() > this.expires) {
      return clicked.flags.has(MessageFlags.Ephemeral) ? undefined : clicked.edit(asReplacement(part));
    }
    if (isSlowToUpload(part)) await this.deferNow(false);
    const isFirst = await this.acknowledge(() => interaction.update(asReplacement(part)), { replied: true });
    if (!isFirst) await interaction.editReply(asReplacement(part));
    return this.toReply(clicked, '@original');
  }

  private async sendPart(part: MessagePart, secret: boolean): Promise<Reply> {
    const { interaction } = this;
    // No answer to an interaction can carry a sticker.
    if ((Date.now() > this.expires || part.stickers?.length) && !secret && interaction.channel?.isSendable()) {
      return interaction.channel.send(part);
    }
    // Only a big upload is worth a defer, after which a mention may notify nobody.
    if (isSlowToUpload(part)) await this.deferNow(secret);

    const flagged = { ...part, flags: (part.flags ?? 0) | (secret ? MessageFlags.Ephemeral : 0) };
    let sent: Message | null | undefined;
    const reply = async () => {
      sent = (await interaction.reply({ ...flagged, withResponse: true })).resource?.message;
    };
    if (await this.acknowledge(reply, { replied: true, ephemeral: secret })) {
      return this.toReply(sent ?? (await interaction.fetchReply()));
    }
    // discord.js leaves `ephemeral` at null when the defer made no "is thinking…" placeholder.
    if (!interaction.replied && interaction.ephemeral !== null && !this.placeholderDeleted) {
      if (interaction.ephemeral === secret) return this.toReply(await interaction.editReply(part));
      // A defer fixes who sees its placeholder, and the first follow-up would only fill that in.
      await interaction.deleteReply().catch(ignoreUnknownMessage);
      this.placeholderDeleted = true;
    }
    return this.toReply(await interaction.followUp(flagged));
  }

  /** Message's own edit and delete go through the channel, where a private answer does not exist. */
  private toReply(message: Message, address = message.id): Reply {
    const { webhook } = this.interaction;
    return {
      id: message.id,
      createdTimestamp: message.createdTimestamp,
      edit: (answer) => this.turns.add(() => webhook.editMessage(address, answer)),
      delete: () => this.turns.add(() => webhook.deleteMessage(address).catch(ignoreUnknownMessage)),
      createMessageComponentCollector: message.createMessageComponentCollector.bind(message),
      awaitMessageComponent: message.awaitMessageComponent.bind(message),
    };
  }
}
