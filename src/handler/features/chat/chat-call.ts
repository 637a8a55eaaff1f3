import { PermissionFlagsBits as Bits, RESTJSONErrorCodes } from 'discord.js';
import { messages } from '../../../messages';
import { reasonOf } from '../../basics/log';
import type { Bot, Call, Command } from '../../basics/types/bot';
import type { ChatMessage, Payload } from '../../basics/types/message';
import { NO_PINGS, type Part, toParts, toPayload } from '../answers/payload';
import { missingNames, permissionsOf } from '../guards/permissions';
import type { Attempt } from './edits';

/** A command used by typing a message. */
export class ChatCall implements Call {
  handovers = 0;
  asked = false;
  started?: Command;

  constructor(
    readonly bot: Bot,
    readonly message: ChatMessage,
    private readonly attempt: Attempt,
    readonly prefix = '',
    public name = '',
    public text = '',
    public groups?: string[],
    private readonly triggered = groups !== undefined,
  ) {}

  /** Nobody asked for a trigger, so it keeps quiet until the command is under way. */
  get silent(): boolean {
    return this.triggered && !this.asked && !this.started;
  }

  async answer(answer: unknown): Promise<void> {
    const payload = toPayload(answer);
    if (payload) await this.deliver(payload, (part) => this.editOrSend(part));
  }

  async refuse(answer: unknown): Promise<void> {
    try {
      const payload = !this.silent && toPayload(answer);
      if (payload) await this.answer({ ...NO_PINGS, ...payload });
    } catch (error) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: ${reasonOf(error)}`);
    }
  }

  async ask(question: unknown): Promise<boolean> {
    // The message has been edited meanwhile, and its new version is waiting for its turn.
    if (this.message.content !== this.attempt.content) return false;
    const payload = toPayload(question);
    this.asked = true;
    return !payload || this.deliver({ ...NO_PINGS, ...payload }, (part) => this.send(part));
  }

  /** Never makes a request that Discord would refuse: too many of those get a bot's address blocked. */
  private async deliver(payload: Payload, post: (part: Part) => Promise<unknown>): Promise<boolean> {
    const held = permissionsOf('bot', this.message);
    if (!(held & Bits.SendMessages)) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: the bot may not send messages there.`);
      return false;
    }
    const needed = (payload.embeds?.length ? Bits.EmbedLinks : 0n) | (payload.files?.length ? Bits.AttachFiles : 0n);
    const missing = missingNames(needed, held);
    for (const part of toParts(missing.length > 0 ? { content: messages.botPermissions(missing) } : payload)) {
      await post(part);
    }
    return missing.length === 0;
  }

  /** After an edit, the answers to the earlier version are rewritten before any new one is sent. */
  private async editOrSend(part: Part): Promise<void> {
    const { answerIds } = this.attempt;
    const id = answerIds[this.attempt.answered];
    const blank = { embeds: [], components: [], attachments: [] };
    const edited =
      id &&
      (await this.message.channel.messages
        .edit(id, { ...blank, ...part, content: part.content ?? '' })
        .catch((error) => {
          if (error.code !== RESTJSONErrorCodes.UnknownMessage) throw error;
        }));
    const sent = edited || (await this.send(part));
    answerIds[this.attempt.answered++] = sent.id;
  }

  private send(part: Part): Promise<{ id: string }> {
    const mayReply = this.attempt.answered === 0 && permissionsOf('bot', this.message) & Bits.ReadMessageHistory;
    return mayReply ? this.message.reply(part) : this.message.channel.send(part);
  }
}
