import type { AutocompleteInteraction, ChatInputCommandInteraction, SendableChannels } from 'discord.js';
import { linter } from '../../basics/diagnostics';
import { errorMessage } from '../../basics/log';
import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { InputSource, Values } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { NO_PINGS, toPayload } from '../answers/payload';
import { contextMenuTargets } from '../arguments/resolvers';
import type { HandlerBot, HandlerCall, Listing } from '../commands/listing';
import { ageOf, RESPONSE_DEADLINE } from './age';
import { type RepliableInteraction, Responder } from './responder';

/** What an interaction asks for: a command and its input, or else the reason why it cannot run. */
export type InteractionRequest =
  { command: Listing; source: InputSource; values: Values } | { command?: undefined; refusal: string };

/** Adapts an interaction to the `message` that guards, types and callbacks receive. */
export function messageFor(
  interaction: RepliableInteraction | AutocompleteInteraction,
  overrides: Partial<CommandMessage>,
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
    ...overrides,
  };
}

/** A command used as `/name`, by a button or a menu, or by right-click. */
export class InteractionCall implements HandlerCall {
  readonly prefix = '/';
  readonly message: CommandMessage;
  readonly responder: Responder;
  readonly source: InputSource;
  readonly values: Values;
  name: string;
  text: string;
  redirects = 0;
  ephemeral: boolean;
  started = false;

  /** If `interaction` is a form's submission, `opener` is the interaction that showed the form. */
  constructor(
    readonly bot: HandlerBot,
    request: InteractionRequest,
    private readonly interaction: RepliableInteraction,
    opener = interaction,
  ) {
    this.source = request.command ? request.source : 'click';
    this.values = request.command ? request.values : new Map();
    this.text = [...this.values.values()].flat().join(' ');
    this.ephemeral = request.command?.ephemeral ?? false;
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
    this.name = request.command?.nameFor(this.message) ?? '';
    if (opener.isMessageContextMenuCommand()) contextMenuTargets.set(this.message, opener.targetMessage);
    linter()?.onInteraction(this.message);
  }

  /**
   * The interaction may have expired during slow guards. A `{ data, execute }` command is never deferred, so check its
   * age.
   */
  start({ isDataExecute }: Listing): void {
    if (this.responder.isExpired || (isDataExecute && ageOf(this.interaction) > RESPONSE_DEADLINE))
      throw new Stop(messages.tooLate);
    this.started = true;
  }

  async answer(answer: unknown): Promise<void> {
    const payload = toPayload(answer);
    if (payload) await this.responder.send(payload);
  }

  async refuse(answer: unknown): Promise<void> {
    try {
      const payload = toPayload(answer) ?? (this.message.clicked ? undefined : { content: messages.prompt.cancel });
      if (payload) await this.answer({ ...NO_PINGS, ...payload, ephemeral: true, update: false });
    } catch (error) {
      if (!this.responder.isExpired) this.bot.log(`Could not answer "${this.name}": ${errorMessage(error)}`);
    }
  }
}
