import type { AutocompleteInteraction, ChatInputCommandInteraction, SendableChannels } from 'discord.js';
import { isDeveloping } from '../../basics/developing';
import { reasonOf } from '../../basics/log';
import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { Bot, Call, Command, Values, Way } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { warnOfSlip } from '../answers/mistakes';
import { NO_PINGS, toPayload } from '../answers/payload';
import { rightClicked } from '../arguments/find-in-discord';
import { forgetReads, watchReads } from '../clicks/undefined-values';
import { ageOf, DEAD_AFTER } from './age';
import { type Answerable, Responder } from './responder';

/** What an interaction asks for: a command and its input, or nothing that can be done. */
export type Order = { command: Command; way: Way; values: Values } | { command?: undefined; refusal: string };

/** An interaction, dressed as the `message` that guards, types and callbacks know. */
export function messageFor(
  interaction: Answerable | AutocompleteInteraction,
  rest: Partial<CommandMessage>,
): CommandMessage {
  return {
    author: interaction.user,
    member: interaction.inCachedGuild() ? interaction.member : null,
    guild: interaction.guild,
    channel: interaction.channel as SendableChannels,
    client: interaction.client,
    createdTimestamp: interaction.createdTimestamp,
    slash: interaction as ChatInputCommandInteraction,
    reply: () => Promise.reject(new Error('There is no replying during autocomplete.')),
    ...rest,
  };
}

/** A command used as `/name`, by a button or a menu, or by right-click. */
export class InteractionCall implements Call {
  readonly prefix = '/';
  readonly message: CommandMessage;
  readonly responder: Responder;
  readonly way: Way;
  readonly values: Values;
  name: string;
  text: string;
  handovers = 0;
  ephemeral: boolean;
  started = false;

  /** If `interaction` is a form, `opener` is the one that opened it. */
  constructor(
    readonly bot: Bot,
    order: Order,
    private readonly interaction: Answerable,
    opener = interaction,
  ) {
    this.way = order.command ? order.way : 'click';
    this.values = order.command ? order.values : new Map();
    this.text = [...this.values.values()].flat().join(' ');
    this.ephemeral = order.command?.ephemeral ?? false;
    this.responder = new Responder(interaction, () => this.ephemeral);
    this.message = messageFor(interaction, {
      slash: opener.isChatInputCommand() ? opener : undefined,
      click: interaction.isChatInputCommand() ? undefined : (interaction as CommandMessage['click']),
      clicked: this.responder.clicked,
      reply: async (answer) => {
        const payload = toPayload(answer);
        if (!payload) throw new Error('reply() was given nothing to send.');
        return this.responder.send(payload);
      },
    });
    this.name = order.command?.nameFor(this.message) ?? '';
    if (opener.isMessageContextMenuCommand()) rightClicked.set(this.message, opener.targetMessage);
    if (isDeveloping()) watchReads(this.message);
  }

  /** It may have died while slow guards were asked. One of the guide's kind is never deferred, so its age must tell. */
  start({ data }: Command): void {
    if (this.responder.isDead || (data && ageOf(this.interaction) > DEAD_AFTER)) throw new Stop(messages.tooLate);
    this.started = true;
  }

  async answer(answer: unknown): Promise<void> {
    warnOfSlip(answer, this.bot);
    if (isDeveloping()) forgetReads();
    const payload = toPayload(answer);
    if (payload) await this.responder.send(payload);
  }

  async refuse(answer: unknown): Promise<void> {
    try {
      const payload = toPayload(answer) ?? (this.message.clicked ? undefined : { content: messages.prompt.cancel });
      if (payload) await this.answer({ ...NO_PINGS, ...payload, ephemeral: true, update: false });
    } catch (error) {
      if (!this.responder.isDead) this.bot.log(`Could not answer "${this.name}": ${reasonOf(error)}`);
    }
  }
}
