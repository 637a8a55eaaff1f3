// Commands as the discord.js guide writes them: `{ data, execute, autocomplete?, cooldown? }`.
import { ApplicationCommandType } from 'discord.js';
import { CommandBase, type CommandDefinition, type Place } from '#command-base';
import { reasonOf } from '../basics/log';
import type { Report } from '../basics/report';
import { isText, kebabCase } from '../basics/text';
import type { Command } from '../basics/types/bot';
import type { CommandMessage } from '../basics/types/message';
import * as rule from '../features/checks/rules';

/** Keys that describe a command in the handler's own way, and so would contradict `data`. */
const OURS = [
  'commands',
  'callback',
  'args',
  'slash',
  'subcommands',
  'contextMenu',
  'clickable',
  'trigger',
  'ephemeral',
];

type Extras = Pick<Command, 'data' | 'autocomplete'>;

export function isGuideStyle(options: unknown): options is Record<string, unknown> {
  if (!rule.isObject(options) || !options.data) return false;
  const { name, toJSON } = Object(options.data);
  return Boolean(options.execute || (toJSON && 'name' in Object(options.data)) || (name && !options.callback));
}

/** The same command in the handler's own keys, or undefined after reporting why not. Guards beside `data` are kept. */
export function fromGuide(
  given: Record<string, unknown>,
  report: Report,
): { options: object; extras: Extras } | undefined {
  const { data: builder, execute, autocomplete, category: _, ...rest } = given;
  try {
    const ours = OURS.find((key) => key in rest);
    if (ours) {
      throw `"data" and "${ours}" are two ways to write a command, and half of each would leave its permissions unchecked.
  Keep "data" and "execute" alone, or remove "data" and write its permissions as "permissions".`;
    }
    if (typeof execute !== 'function')
      throw 'It has "data" but no "execute" function. Add async execute(interaction) { ... }.';
    if (autocomplete !== undefined) rule.callable(autocomplete, 'autocomplete', report);

    const data = readData(builder);
    const { type = ApplicationCommandType.ChatInput, name } = data;
    const way =
      type === ApplicationCommandType.ChatInput
        ? { commands: name, description: Object(data).description, slash: 'only' }
        : // Its name may have spaces, and may be that of a slash command too.
          { commands: `${kebabCase(name)}:${type}`, contextMenu: name };
    const callback = async ({ slash, click }: CommandMessage) => void (await execute.call(given, slash ?? click));
    const extras = { data: { ...data, type }, autocomplete: Object(autocomplete).bind?.(given) } as Extras;
    return { options: { ...rest, ...way, callback }, extras };
  } catch (error) {
    report.error(reasonOf(error));
    return undefined;
  }
}

function readData(builder: unknown): NonNullable<Command['data']> {
  try {
    const data = JSON.parse(JSON.stringify(builder));
    if (isText(data.name)) return data;
  } catch {
    // The builders' own message is "Received one or more errors", or the like.
  }
  throw 'Its "data" is not complete. The command and each of its options need setName() and setDescription().';
}

/** Discord alone decides who is shown it, so nothing but its own interaction may lead to it. */
export class GuideCommand extends CommandBase {
  readonly data: Command['data'];
  readonly autocomplete: Command['autocomplete'];

  constructor(options: CommandDefinition, place: Place, { data, autocomplete }: Extras) {
    super(options, place);
    this.data = data;
    this.autocomplete = autocomplete;
    this.inChat = false;
  }
}
