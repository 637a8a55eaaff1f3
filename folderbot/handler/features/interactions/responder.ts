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
import { errorCode } from '../../basics/log';
import { messages } from '../../basics/messages';
import { Queue } from '../../basics/queue';
import { realTimers } from '../../basics/timers';
import type { Payload, Reply } from '../../basics/types/message';
import {
  asReplacement,
  canReplace,
  ignoreUnknownMessage,
  isEphemeral,
  type MessagePart,
  toParts,
} from '../answers/payload';
import { isSlowToUpload } from './upload-size';

export type RepliableInteraction = CommandInteraction | MessageComponentInteraction | ModalSubmitInteraction;

/** An interaction's token is valid for fifteen minutes. */
const EXPIRES_AFTER = 14.9 * 60_000;

/**
 * Responds to one interaction. Requests are queued, so it is acknowledged exactly once, even if a defer races a reply.
 */
export class Responder {
  /** The message whose button or menu was used, also when that opened a form first. */
  readonly clicked?: Message;
  /** Whether Discord has rejected the initial response as too late (Unknown Interaction). */
  isExpired = false;
  private readonly queue = new Queue();
  private readonly expiresAt = Date.now() + EXPIRES_AFTER;
  private timer?: NodeJS.Timeout;
  private placeholderDeleted = false;

  constructor(
    private readonly interaction: RepliableInteraction,
    private readonly ephemeralByDefault: () => boolean,
  ) {
    this.clicked = ('message' in interaction && interaction.message) || undefined;
  }

  /** It rejects if the interaction has expired. */
  defer(): Promise<void> {
    return this.queue.add(() => this.deferNow(this.ephemeralByDefault()));
  }

  deferAfter(milliseconds: number): void {
    // If the defer fails, so does the reply after it, and that error is reported.
    this.timer = realTimers.setTimeout(() => this.defer().catch(() => {}), milliseconds);
  }

  /** A form must be the initial response, and cannot be the response to a form. */
  async openForm(form: ModalComponentData): Promise<void> {
    await this.acknowledge(() => (this.interaction as CommandInteraction).showModal(form), { replied: true });
  }

  /** Long text is split into several messages. Returns the last. */
  send(payload: Payload): Promise<Reply> {
    // An update of an ephemeral message stays ephemeral, even if it has to be sent as a new message.
    const clickedIsEphemeral = this.clicked?.flags.has(MessageFlags.Ephemeral);
    const ephemeral = isEphemeral(payload) ?? ((payload.update && clickedIsEphemeral) || this.ephemeralByDefault());
    if (payload.update && clickedIsEphemeral === false && ephemeral && !isEphemeral(payload)) {
      linter()?.onPrivateUpdate(this.interaction.client);
    }
    return this.queue.add(async () => {
      const parts = toParts(payload);
      const updated =
        payload.update &&
        parts.length === 1 &&
        (!ephemeral || clickedIsEphemeral) &&
        (await this.update(parts[0]).catch(ignoreUnknownMessage));
      if (updated) return updated;
      const replies: Reply[] = [];
      for (const part of parts) replies.push(await this.sendPart(part, ephemeral));
      return replies[replies.length - 1];
    });
  }

  /**
   * Discord shows an error for an interaction that gets no response. Only a click can be acknowledged without a
   * message.
   */
  async finish(): Promise<void> {
    realTimers.clearTimeout(this.timer);
    await this.queue.idle();
    if (this.interaction.replied || Date.now() > this.expiresAt) return;
    await (this.clicked ? this.defer() : this.send({ content: messages.done, ephemeral: true }));
  }

  private get acknowledged(): boolean {
    return this.interaction.deferred || this.interaction.replied;
  }

  /**
   * Sends the initial response, unless there has been one, and returns whether it did. When Discord's confirmation is
   * lost, discord.js retries and gets "already acknowledged", which counts as success.
   */
  private async acknowledge(
    request: () => Promise<unknown>,
    outcome: Partial<Pick<RepliableInteraction, 'deferred' | 'replied' | 'ephemeral'>>,
  ): Promise<boolean> {
    if (this.acknowledged) return false;
    try {
      await request();
    } catch (error) {
      this.isExpired = errorCode(error) === RESTJSONErrorCodes.UnknownInteraction;
      if (errorCode(error) !== RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged) throw error;
      if (this.acknowledged) return false; // The author's own call came first.
      Object.assign(this.interaction, outcome);
    }
    return true;
  }

  private async deferNow(ephemeral: boolean): Promise<void> {
    const { interaction } = this;
    if (this.clicked && 'deferUpdate' in interaction) {
      await this.acknowledge(() => interaction.deferUpdate(), { deferred: true });
    } else {
      const flags = ephemeral ? MessageFlags.Ephemeral : undefined;
      await this.acknowledge(() => interaction.deferReply({ flags }), { deferred: true, ephemeral });
    }
  }

  /** Replaces the clicked message, or returns undefined if that is not possible. */
  private async update(part: MessagePart): Promise<Reply | undefined> {
    const { clicked } = this;
    const interaction = this.interaction as MessageComponentInteraction;
    if (!clicked || !canReplace(clicked, part)) return undefined;
    // Once the initial response was a new message, the clicked message can only be edited through its channel.
    if (interaction.ephemeral !== null || Date.now() > this.expiresAt) {
      return clicked.flags.has(MessageFlags.Ephemeral) ? undefined : clicked.edit(asReplacement(part));
    }
    if (isSlowToUpload(part)) await this.deferNow(false);
    const isFirst = await this.acknowledge(() => interaction.update(asReplacement(part)), { replied: true });
    if (!isFirst) await interaction.editReply(asReplacement(part));
    return this.toReply(clicked, '@original');
  }

  private async sendPart(part: MessagePart, ephemeral: boolean): Promise<Reply> {
    const { interaction } = this;
    // An interaction's response cannot hold a sticker.
    if ((Date.now() > this.expiresAt || part.stickers?.length) && !ephemeral && interaction.channel?.isSendable()) {
      return interaction.channel.send(part);
    }
    // Only a big upload is worth a defer, after which a mention may notify nobody.
    if (isSlowToUpload(part)) await this.deferNow(ephemeral);

    const flagged = { ...part, flags: (part.flags ?? 0) | (ephemeral ? MessageFlags.Ephemeral : 0) };
    let sent: Message | null | undefined;
    const reply = async () => {
      sent = (await interaction.reply({ ...flagged, withResponse: true })).resource?.message;
    };
    if (await this.acknowledge(reply, { replied: true, ephemeral })) {
      return this.toReply(sent ?? (await interaction.fetchReply()));
    }
    // discord.js leaves `ephemeral` at null when the defer made no "is thinking…" placeholder.
    if (!interaction.replied && interaction.ephemeral !== null && !this.placeholderDeleted) {
      if (interaction.ephemeral === ephemeral) return this.toReply(await interaction.editReply(part));
      // A defer fixes who sees its placeholder, and the first follow-up would only fill that in.
      await interaction.deleteReply().catch(ignoreUnknownMessage);
      this.placeholderDeleted = true;
    }
    return this.toReply(await interaction.followUp(flagged));
  }

  /** Message's own edit and delete go through the channel, where an ephemeral message does not exist. */
  private toReply(message: Message, messageId = message.id): Reply {
    const { webhook } = this.interaction;
    return {
      id: message.id,
      createdTimestamp: message.createdTimestamp,
      edit: (answer) => this.queue.add(() => webhook.editMessage(messageId, answer)),
      delete: () => this.queue.add(() => webhook.deleteMessage(messageId).catch(ignoreUnknownMessage)),
      createMessageComponentCollector: message.createMessageComponentCollector.bind(message),
      awaitMessageComponent: message.awaitMessageComponent.bind(message),
    };
  }
}
