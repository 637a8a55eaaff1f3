// Builds the application command definitions that are registered with Discord.

import {
  ApplicationCommandType,
  InteractionContextType as Context,
  ApplicationCommandOptionType as Option,
} from 'discord.js';
import { lowerCaseIn } from '../../basics/locales';
import { currentLanguage, type Language, withLanguage } from '../../basics/messages';
import type { Report } from '../../basics/report';
import { translationIn } from '../../basics/translations';
import { checkContextMenu, targetOf } from '../clicks/context-menus';
import type { Listing } from '../commands/listing';
import { toBitfield } from '../guards/permissions';
import { checkLimits, sizeOf } from './discord-limits';
import { localize } from './localizations';
import { optionsOf, type SlashOption } from './slash-options';

export interface SlashDefinition {
  type: ApplicationCommandType;
  name: string;
  description?: string;
  options?: SlashOption[];
  default_member_permissions?: string | null;
  contexts?: Context[] | null;
  integration_types?: readonly number[];
}

/** The slash commands, and then the context menus. */
export function defineSlashCommands(
  commands: Iterable<Listing>,
  report: Report,
  languages = [currentLanguage()],
): SlashDefinition[] {
  const definitions: SlashDefinition[] = [];
  const menus: Listing[] = [];
  for (const command of commands) {
    const scoped = report.in(command.file);
    for (const each of [command, ...command.subcommands.all]) {
      checkPlacement(each, scoped);
      if (!each.contextMenu) continue;
      checkContextMenu(each, menus, scoped);
      checkMenuTranslations(each, menus, languages, scoped);
      menus.push(each);
    }
    if (!command.inSlash) continue;

    const root = defineLocalized(command, languages, scoped);
    if (sizeOf(root) > 8000) {
      scoped.error(`/${root.name} has over 8000 characters of names, descriptions and choices. Shorten some.`);
    }
    if (definitions.length >= 100) {
      scoped.error('Discord allows 100 slash commands, and this is one more. Gather some as "subcommands".');
    }
    definitions.push({ ...root, type: ApplicationCommandType.ChatInput, ...visibilityOf(leavesOf(command)) });
  }
  const toMenu = (menu: Listing) => ({
    ...(menu.isDataExecute && menu.data),
    type: targetOf(menu),
    ...localize({ name: menuName(menu) }, new Map(languages.map(({ code }) => [code, { name: menuName(menu, code) }]))),
    ...visibilityOf([menu]),
  });
  return [...definitions, ...(menus.map(toMenu) as SlashDefinition[])];
}

/** Builds the definition as written, and once in each language. Each version must keep to Discord's limits. */
function defineLocalized(command: Listing, languages: Language[], report: Report): SlashOption {
  const errorsBefore = report.errorCount;
  const version = (code: string, scoped: Report) => {
    const language = languages.find((listed) => listed.code === code) ?? { ...languages[0], code };
    const root = command.isDataExecute
      ? (command.data as unknown as SlashOption)
      : withLanguage(language, () => toDefinition(command));
    checkLimits(root, `/${root.name}`, 0, scoped);
    return root;
  };
  const base = version('', report);
  const tree = [command, ...command.subcommands.all];
  const translated = tree.flatMap(({ options }) => Object.keys(options.translations ?? {}));
  const listed = languages.map(({ code }) => code);
  const isUntranslated = command.isDataExecute || (listed.length === 1 && translated.length === 0);
  if (isUntranslated || report.errorCount > errorsBefore) return base;

  const codes = [...new Set([...listed, ...translated])];
  const versions = codes.map((code) => [code, version(code, report.at(`In the translation "${code}"`))] as const);
  return localize(base, new Map(versions.slice(0, listed.length)));
}

const menuName = ({ contextMenu = '', options }: Listing, code = ''): string =>
  translationIn(options.translations, code).contextMenu ?? contextMenu;

function checkMenuTranslations(menu: Listing, earlier: Listing[], languages: Language[], report: Report): void {
  const others = earlier.filter(
    (other) => targetOf(other) === targetOf(menu) && other.contextMenu !== menu.contextMenu,
  );
  for (const { code } of languages) {
    const name = menuName(menu, code);
    const clash = others.find((other) => menuName(other, code) === name);
    if (clash)
      report.error(`In "${code}", the context menu "${name}" is already used in ${clash.file}. Rename one of them.`);
  }
}

/** Discord's permissions and contexts apply to a whole command, so it gets those that all the subcommands share. */
function visibilityOf(leaves: Listing[]): Partial<SlashDefinition> {
  if (leaves[0].isDataExecute) return {};
  const permissions = leaves.map((leaf) => toBitfield(leaf.permissions)).reduce((shared, bits) => shared & bits);
  return {
    default_member_permissions: permissions ? String(permissions) : null, // To Discord, "0" means admins only.
    contexts: leaves.every((leaf) => leaf.guildOnly) ? [Context.Guild] : [Context.Guild, Context.BotDM],
  };
}

function childrenOf({ subcommands }: Listing): Listing[] {
  return [...subcommands.values()].filter((child) => child.inSlash);
}

function leavesOf(command: Listing): Listing[] {
  const children = childrenOf(command);
  return children.length > 0 ? children.flatMap(leavesOf) : [command];
}

function toDefinition(command: Listing): SlashOption {
  const children = childrenOf(command);
  const { name } = command.translation;
  return {
    type: children.length > 0 ? Option.SubcommandGroup : Option.Subcommand,
    name: name ? lowerCaseIn(currentLanguage().code, name) : command.names[0].toLowerCase(),
    description: command.description.trim() || name || command.names[0],
    options: children.length > 0 ? children.map(toDefinition) : optionsOf(command.signature),
  };
}

function checkPlacement(command: Listing, report: Report): void {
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
