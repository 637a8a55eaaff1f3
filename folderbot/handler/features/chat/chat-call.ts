// Step 5 of a message's path, the last: sends what the callback returned, a refusal or a prompt's question. It checks
// the bot's permissions in the channel, splits long text, and replies. dispatch.ts creates the ChatCall, and
// commands/run-command.ts calls it.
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
import { editStates, ensureEditState, ignoresEdits } from './edit-state';
import type { ChatRequest } from './requests';

/** A channel takes about one message a second. More refusals to one person would make everyone else wait. */
const MAX_PENDING_REFUSALS = 2;
const pendingRefusalsOf = perBot(() => new Map<string, number>());

/** The `Call` of a chat message. InteractionCall is its counterpart for slash commands and components. */
export class ChatCall implements HandlerCall {
  readonly source = 'chat';
  readonly prefix: string;
  name: string;
  text: string;
  groups?: string[];
  redirects = 0;
  asked = false;
  ephemeral = false;
  /** The message's content when it was dispatched. discord.js changes `message.content` in place on an edit. */
  private readonly content: string;
  readonly triggered: boolean;
  private started = false;
  private answered = false;

  constructor(
    readonly bot: HandlerBot,
    readonly message: ChatMessage,
    request: Omit<ChatRequest, 'command'>,
  ) {
    this.prefix = request.prefix;
    this.name = request.name;
    this.text = request.text;
    this.groups = request.groups;
    this.content = message.content;
    this.triggered = request.groups !== undefined;
  }

  /** True during a flood of refusals, and for a trigger that has not prompted or started: nobody asked for it. */
  get silent(): boolean {
    return (this.triggered && !this.asked && !this.started) || this.pendingRefusals >= MAX_PENDING_REFUSALS;
  }

  start({ editable }: Listing): void {
    this.started = true;
    const state =
      editable || this.triggered ? ensureEditState(this.message, this.content) : editStates.get(this.message);
    if (state) state.runs++;
    if (state && !editable) ignoresEdits.add(this.message);
  }

  answer(answer: unknown): Promise<unknown> | undefined {
    const payload = toPayload(answer);
    return payload && this.deliver(payload, (part) => this.editOrSend(part));
  }

  async refuse(answer: unknown): Promise<void> {
    if (!this.started) ensureEditState(this.message, this.content);
    if (this.silent) return;
    this.addPendingRefusals(+1);
    try {
      const payload = toPayload(answer);
      if (payload) await this.answer({ ...NO_PINGS, ...payload });
    } catch (error) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: ${errorMessage(error)}`);
    } finally {
      this.addPendingRefusals(-1);
    }
  }

  async ask(question: unknown): Promise<boolean> {
    // The message has been edited meanwhile, and its new version is waiting for this run to end.
    if (this.message.content !== this.content) return false;
    const payload = toPayload(question);
    this.asked = true;
    return !payload || this.deliver({ ...NO_PINGS, ...payload }, (part) => this.send(part));
  }

  /** How many refusals are being sent to this user in this channel. */
  private get pendingRefusals(): number {
    return pendingRefusalsOf(this.bot).get(promptKey(this.message)) ?? 0;
  }

  private addPendingRefusals(change: number): void {
    const [counts, key] = [pendingRefusalsOf(this.bot), promptKey(this.message)];
    const count = this.pendingRefusals + change;
    if (count > 0) counts.set(key, count);
    else counts.delete(key);
  }

  /** Returns whether it was sent. It checks permissions first, because Discord bans an IP address for many 403s. */
  private async deliver(payload: Payload, post: (part: MessagePart) => Promise<unknown>): Promise<boolean> {
    const granted = permissionsOf('bot', this.message);
    if (!(granted & Bits.SendMessages)) {
      this.bot.log(`Could not answer in channel ${this.message.channelId}: the bot may not send messages there.`);
      return false;
    }
    const { embeds, files, poll } = payload;
    const needed =
      (embeds?.length ? Bits.EmbedLinks : 0n) | (files?.length ? Bits.AttachFiles : 0n) | (poll ? Bits.SendPolls : 0n);
    const missing = missingNames(needed, granted);
    for (const part of toParts(missing.length > 0 ? { content: messages.botPermissions(missing) } : payload)) {
      await post(part);
    }
    return missing.length === 0;
  }

  /** After an edit, the replies to the earlier version are reused before any new message is sent. */
  private async editOrSend(part: MessagePart): Promise<void> {
    const state = editStates.get(this.message);
    const old =
      state?.staleAnswers[0] && canReplace(state.staleAnswers[0], part) ? state.staleAnswers.shift() : undefined;
    const edited = await old?.edit(asReplacement(part)).catch(ignoreUnknownMessage);
    const sent = edited ?? (await this.send(part));
    this.answered = true;
    state?.answers.push(sent);
  }

  private send(part: MessagePart): Promise<Message> {
    const mayReply = !this.answered && permissionsOf('bot', this.message) & Bits.ReadMessageHistory;
    return mayReply ? this.message.reply(part) : this.message.channel.send(part);
  }
}
