// Describes commands to Discord, and checks them against its limits.
import {
  ApplicationCommandType,
  InteractionContextType as Context,
  ApplicationCommandOptionType as Option,
} from 'discord.js';
import type { Report } from '../../basics/report';
import type { Command } from '../../basics/types/bot';
import type { Signature } from '../arguments/signature';
import { checkContextMenu, targetOf } from '../clicks/context-menus';
import { type Permission, sumOf } from '../guards/permissions';
import { optionsOf, type SlashOption } from './slash-options';

interface Definable extends Command {
  options: { slash?: unknown };
  permissions: Permission[];
  guildOnly: boolean;
  signature: Signature;
}

export interface SlashDefinition {
  type: ApplicationCommandType;
  name: string;
  description?: string;
  options?: SlashOption[];
  default_member_permissions?: string | null;
  contexts?: Context[] | null;
}

/** The slash commands, and then the context menus. */
export function defineSlashCommands(commands: Iterable<Definable>, report: Report): SlashDefinition[] {
  const definitions: SlashDefinition[] = [];
  const menus: Definable[] = [];
  for (const command of commands) {
    const here = report.in(command.file);
    for (const each of [command, ...command.subcommands.all] as Definable[]) {
      checkPlacement(each, here);
      if (!each.contextMenu) continue;
      checkContextMenu(each, menus, here);
      menus.push(each);
    }
    if (!command.inSlash) continue;

    const root = (command.data as unknown as SlashOption) ?? describe(command);
    checkLimits(root, `/${root.name}`, 0, here);
    if (sizeOf(root) > 8000) {
      here.error(`/${root.name} has over 8000 characters of names, descriptions and choices. Shorten some.`);
    }
    if (definitions.length >= 100) {
      here.error('Discord allows 100 slash commands, and this is one more. Gather some as "subcommands".');
    }
    definitions.push({ ...root, type: ApplicationCommandType.ChatInput, ...audienceOf(leavesOf(command)) });
  }
  const toMenu = (menu: Definable) => ({
    ...menu.data,
    type: targetOf(menu),
    name: menu.contextMenu,
    ...audienceOf([menu]),
  });
  return [...definitions, ...(menus.map(toMenu) as SlashDefinition[])];
}

/** Discord can hide only a whole command, so it is told what all the subcommands need. */
function audienceOf(leaves: Definable[]): Partial<SlashDefinition> {
  if (leaves[0].data) return {};
  const permissions = leaves.map((leaf) => sumOf(leaf.permissions)).reduce((shared, bits) => shared & bits);
  return {
    default_member_permissions: permissions ? String(permissions) : null, // To Discord, "0" means admins only.
    contexts: leaves.every((leaf) => leaf.guildOnly) ? [Context.Guild] : [Context.Guild, Context.BotDM],
  };
}

function childrenOf({ subcommands }: Definable): Definable[] {
  return [...subcommands.values()].filter((child) => child.inSlash) as Definable[];
}

function leavesOf(command: Definable): Definable[] {
  const children = childrenOf(command);
  return children.length > 0 ? children.flatMap(leavesOf) : [command];
}

function describe(command: Definable): SlashOption {
  const children = childrenOf(command);
  return {
    type: children.length > 0 ? Option.SubcommandGroup : Option.Subcommand,
    name: command.names[0].toLowerCase(),
    description: command.description.trim() || command.names[0],
    options: children.length > 0 ? children.map(describe) : optionsOf(command.signature),
  };
}

function checkPlacement(command: Definable, report: Report): void {
  const { slash } = command.options;
  if (slash && !command.inSlash) {
    report.error(
      `"${command.name}" has "slash" but no callback. Put slash: true on each subcommand, beside its callback.`,
    );
  }
  if (command.ways.slash && childrenOf(command).length > 0) {
    report.error(
      `Discord cannot run /${command.name} by itself, because it has subcommands. Remove its "slash", or make its callback a subcommand.`,
    );
  }
}

const NAME = /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u;
const length = (text: string): number => [...text].length;

function checkLimits(
  { type, name, description, options = [] }: SlashOption,
  path: string,
  depth: number,
  report: Report,
): void {
  const here = report.at(path);
  if (!NAME.test(name) || name !== name.toLowerCase()) {
    here.error('Discord takes names of 1 to 32 letters, digits, - and _, in lower case. Rename it.');
  }
  if (!description) here.error('Discord needs a description. Add one.');
  else if (length(description) > 100) {
    here.error(`The description has ${length(description)} characters, and Discord allows 100. Shorten it.`);
  }
  if (options.length > 25) {
    here.error(`It has ${options.length} arguments or subcommands, and Discord allows 25. Split it up.`);
  }
  if (type === Option.SubcommandGroup && depth === 2) {
    here.error('Discord nests no deeper than /command group subcommand. Move its subcommands up.');
  }
  for (const [at, option] of options.entries()) {
    if (option.required && at > 0 && !options[at - 1].required) {
      here.error(`Discord wants required options first. Move "${option.name}" up.`);
    }
    if (options.find((other) => other.name === option.name) !== option) {
      here.error(`Two options are both called "${option.name}". Rename one.`);
    }
    checkLimits(option, `${path} ${option.name}`, depth + 1, report);
  }
}

function sizeOf({ name, description, choices = [], options = [] }: SlashOption): number {
  const own = length(name + description + choices.map((choice) => choice.name + choice.value).join(''));
  return options.reduce((size, option) => size + sizeOf(option), own);
}
