import { PermissionFlagsBits as Bits, type Message } from 'discord.js';
import { errorMessage } from '../../basics/log';
import { messages } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import type { ChatMessage, Payload } from '../../basics/types/message';
import {
  asReplacement,
  canReplace,
  ignoreUnknownMessage,
  type MessagePart,
  NO_PINGS,
  toParts,
  toPayload,
} from '../answers/payload';
import { promptKey } from '../arguments/conversation';
import type { HandlerBot, HandlerCall, Listing } from '../commands/listing';
import { missingNames, permissionsOf } from '../guards/permissions';
import { attemptAt, attempts, finished } from './attempts';
import type { Request } from './requests';

/** A channel takes about one message a second. More refusals to one person would make everyone else wait. */
const MOST_WAITING = 2;
const waitingRefusalsOf = perBot(() => new Map<string, number>());

/** A command used by typing a message. */
export class ChatCall implements HandlerCall {
  readonly source = 'chat';
  readonly prefix: string;
  name: string;
  text: string;
  groups?: string[];
  redirects = 0;
  asked = false;
  ephemeral = false;
  /** The version of the message that this call is about. */
  private readonly content: string;
  readonly triggered: boolean;
  private started = false;
  private answered = false;

  constructor(
    readonly bot: HandlerBot,
    readonly message: ChatMessage,
    request: Omit<Request, 'command'>,
  ) {
    this.prefix = request.prefix;
    this.name = request.name;
    this.text = request.text;
    this.groups = request.groups;
    this.content = message.content;
    this.triggered = request.groups !== undefined;
  }

  /** Nobody asked for a trigger, so it keeps quiet until the command is under way. */
  get silent(): boolean {
    return (this.triggered && !this.asked && !this.started) || this.countWaiting(0) >= MOST_WAITING;
  }

  start({ editable }: Listing): void {
    this.started = true;
    const attempt = editable || this.triggered ? attemptAt(this.message, this.content) : attempts.get(this.message);
    if (attempt) attempt.runs++;
    if (attempt && !editable) finished.add(this.message);
  }

  answer(answer: unknown): Promise<unknown> | undefined {
    const payload = toPayload(answer);
    return payload && this.deliver(payload, (part) => this.editOrSend(part));
  }

  async refuse(answer: unknown): Promise<void> {
    if (!this.started) attemptAt(this.message, this.content);
    if (this.silent) return;
    this.countWaiting(+1);
    try {
      const payload = toPayload(answer);
      if (payload) await this.answer({ ...NO_PINGS, ...payload });
    } catch (error) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: ${errorMessage(error)}`);
    } finally {
      this.countWaiting(-1);
    }
  }

  async ask(question: unknown): Promise<boolean> {
    // The message has been edited meanwhile, and its new version is waiting for its turn.
    if (this.message.content !== this.content) return false;
    const payload = toPayload(question);
    this.asked = true;
    return !payload || this.deliver({ ...NO_PINGS, ...payload }, (part) => this.send(part));
  }

  /** Changes the number of refusals that are waiting to reach this person here, and gives it. */
  private countWaiting(change: number): number {
    const [counts, key] = [waitingRefusalsOf(this.bot), promptKey(this.message)];
    const count = (counts.get(key) ?? 0) + change;
    if (count > 0) counts.set(key, count);
    else counts.delete(key);
    return count;
  }

  /** Never makes a request that Discord would refuse: too many of those get a bot's address blocked. */
  private async deliver(payload: Payload, post: (part: MessagePart) => Promise<unknown>): Promise<boolean> {
    const held = permissionsOf('bot', this.message);
    if (!(held & Bits.SendMessages)) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: the bot may not send messages there.`);
      return false;
    }
    const { embeds, files, poll } = payload;
    const needed =
      (embeds?.length ? Bits.EmbedLinks : 0n) | (files?.length ? Bits.AttachFiles : 0n) | (poll ? Bits.SendPolls : 0n);
    const missing = missingNames(needed, held);
    for (const part of toParts(missing.length > 0 ? { content: messages.botPermissions(missing) } : payload)) {
      await post(part);
    }
    return missing.length === 0;
  }

  /** After an edit, the answers to the earlier version are rewritten before any new one is sent. */
  private async editOrSend(part: MessagePart): Promise<void> {
    const attempt = attempts.get(this.message);
    const old = attempt?.outdated[0] && canReplace(attempt.outdated[0], part) ? attempt.outdated.shift() : undefined;
    const edited = await old?.edit(asReplacement(part)).catch(ignoreUnknownMessage);
    const sent = edited ?? (await this.send(part));
    this.answered = true;
    attempt?.answers.push(sent);
  }

  private send(part: MessagePart): Promise<Message> {
    const mayReply = !this.answered && permissionsOf('bot', this.message) & Bits.ReadMessageHistory;
    return mayReply ? this.message.reply(part) : this.message.channel.send(part);
  }
}
