// A mistake in a guard would leave a command open to everyone, so anything ambiguous here is an error.
import type { Report } from '../../basics/report';
import * as rule from '../../basics/rules';
import type { GuardOptions } from '../guards/guard-options';
import { isPermission, unknownPermission } from '../guards/permissions';

export const OWN_GUARD =
  '\n  A guard key of your own is one line under "guards" in commands/command-base.ts. It counts once you stop the bot and start it again.';

/** For a _defaults file, a listener or a job. A command's are validated in commands/command-base.ts. */
export const permissionNodes = rule.each(
  (node, _, report) => isPermission(node) || report.error(unknownPermission(node)),
);

const notNull = rule.must('a permission node, or a list of them', (value) => value !== null);
const scope = rule.oneOf('scope', ['user', 'channel', 'guild']);
const seconds = rule.must('a number of seconds, 0 or more', (value) => Number.isFinite(value) && Number(value) >= 0);

export const guardRules: Record<keyof GuardOptions, rule.Rule> = {
  // CommandBase validates the nodes.
  permissions: notNull,
  permissionError: rule.string,
  requiredRoles: rule.each(rule.quoted(rule.text)),
  requiredChannel: rule.each(rule.quoted(rule.text), { mayBeEmpty: false }),
  botPermissions: notNull,
  guildOnly: rule.boolean,
  ownerOnly: rule.boolean,
  check: rule.callable,
  cooldown(value, key, report) {
    if (!rule.isObject(value)) return seconds(value, key, report);
    if (value.seconds === undefined) report.error('"cooldown" needs its "seconds", as in { seconds: 60, uses: 2 }.');
    rule.object({ seconds, uses: rule.whole(1), per: scope }, rule.forbiddenKey)(value, key, report);
  },
  lock: (value, key, report) => rule.isFunction(value) || scope(value, key, report),
};

export function checkUndefinedGuards(options: object, ownKeys: string[], report: Report): void {
  for (const key of new Set([...Object.keys(guardRules), ...ownKeys])) {
    if (key !== 'permissionError' && key in options && Reflect.get(options, key) === undefined) {
      report.error(`"${key}" is undefined, so it would guard nothing. Give it a value, or remove it.`);
    }
  }
}

/** What other handlers call their guards, and our key for the same job. The first match wins. */
const FOREIGN_GUARDS: [RegExp, keyof GuardOptions][] = [
  [/(bot|client).*perm/i, 'botPermissions'],
  [/perm(s|is|level|$)|admin|(mod|staff)s?_?only/i, 'permissions'],
  [/role/i, 'requiredRoles'],
  [/owner|dev(eloper)?s?_?only|^dev(eloper)?s?$/i, 'ownerOnly'],
  [/voice.*channel/i, 'check'],
  [/channel/i, 'requiredChannel'],
  [/^(guild|server)s?(_?only)?$|^runIn$|^(allow)?dms?$|^contexts$/i, 'guildOnly'],
  [/^lock$/i, 'lock'],
  [/cooldown|rate_?limit|throttl/i, 'cooldown'],
  [
    /^check$|only$|^only|nsfw|condition|inhibit|guard|middleware|(white|black|allow|block|deny)_?list|^allowed|restrict|^(dis|en)abled$|^users$/i,
    'check',
  ],
  // Keys that name who may run it: requiredUsers, userIds, bannedMembers, guildIds, staff, access.
  [/(user|member|people|person|guild|server)s?_?(ids?|list)$|(users|members|people|guilds|servers)$/i, 'check'],
  [
    /^(required?s?|needs?|allow|den(y|ied)|ban(ned)?|block(ed)?|exclude|ignore)_?(user|member|author|guild|server|ids?$|$)(?<!^required)/i,
    'check',
  ],
  [/^(is|requires?|needs?)?_?(staff|mod(erator)?s?|vips?|premium|boosters?|trusted|private|protected)$/i, 'check'],
  [
    /^(min|required?s?)?_?(access(_?level)?|auth|authori[sz](ed|ation).*)$|^(min|required)_?(rank|level)$|^(who_?)?can_?(run|use)$/i,
    'check',
  ],
];

/** `cooldownMessage` words a refusal, and guards nothing by itself. `onlyReply` may. */
const MESSAGE_KEY = /^(?!only).*(message|msg|error|reply|response|text|embed)$/i;

export function guardMeantBy(key: string): keyof GuardOptions | undefined {
  return MESSAGE_KEY.test(key) ? undefined : FOREIGN_GUARDS.find(([pattern]) => pattern.test(key))?.[1];
}

export function rejectGuardLikeKeys(otherwise: rule.UnknownKey, hint = ''): rule.UnknownKey {
  return (key, report) => {
    const equivalent = guardMeantBy(key);
    if (equivalent) {
      report.error(
        `Unknown key "${key}" looks like a guard, but would guard nothing. Use "${equivalent}" on the command.${hint}`,
      );
    } else otherwise(key, report);
  };
}
