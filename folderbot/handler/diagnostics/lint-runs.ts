// Dev mode: the likely cause of a refusal, an odd answer or a throw. A live bot never loads this file.
import type { LintedCommand } from '../basics/diagnostics';
import { errorMessage } from '../basics/log';
import { foldCase } from '../basics/text';
import type { Call } from '../basics/types/bot';
import { toPayload } from '../features/answers/payload';
import { isPermission } from '../features/guards/permissions';
import { note } from './notes';

const normalizeName = (name: string): string => foldCase(name).replace(/^[@#]|[\s_-]/g, '');

/** A guard that names a role or a channel nearly as the server does lets nobody through. */
export function lintGuardNames({ layers }: LintedCommand, { bot, message: { guild } }: Call): void {
  if (!guild) return;
  const kinds = [
    { key: 'requiredRoles', kind: 'role', all: guild.roles.cache },
    { key: 'requiredChannel', kind: 'channel', all: guild.channels.cache },
  ] as const;
  for (const { key, kind, all } of kinds) {
    const names = [...all.values()].map(({ name }) => name.normalize());
    const find = (wanted: string) => names.find((name) => normalizeName(name) === normalizeName(wanted));
    for (const about of layers.flatMap((layer) => layer[key] ?? [])) {
      if (names.includes((kind === 'channel' ? about.replace(/^#/, '') : about).normalize())) continue;
      const one = find(about) ?? about.match(/^<[@#]&?(\d+)>$/)?.[1];
      const several = about.split(',').map(find);
      const meant = one ? `'${one}'` : several.every(Boolean) && `['${several.join("', '")}']`;
      if (meant) note(bot, 'guardNameMismatch', { about, key, kind, meant });
      // Many a server has a role called Administrator, or Speak.
      else if (kind === 'role' && isPermission(about) && /\B[A-Z]/.test(about))
        note(bot, 'permissionAsRole', { about });
    }
  }
}

/** Only what the callback made counts: not what the person typed, nor a sentence that was written so. */
export function lintAnswerText({ options }: LintedCommand, call: Call, answer: unknown): void {
  const { content = '', embeds = [] } = toPayload(answer) ?? {};
  const source = String(options.callback);
  const typed = JSON.stringify([call.text, ...(call.values?.values() ?? [])]);
  const output = `${content} ${JSON.stringify(embeds)}`;

  const word = output.match(/\b(undefined|NaN)\b|\[native code\]/)?.[0];
  // A comparison with the word is no sentence.
  const isWritten = word && source.replace(/[!=]==? ?['"]?(undefined|NaN)/g, '').includes(word);
  if (word && !isWritten && !typed.includes(word)) {
    note(call.bot, word === 'undefined' ? 'saysUndefined' : word === 'NaN' ? 'saysNaN' : 'saysFunction');
  }
  const [about, name] = output.match(/\$\{(\w+)[^{}]*\}/) ?? [];
  const isVariable = RegExp(`(^[^{]*|(const|let|var) )\\b${name}\\b`).test(source);
  if (about && source.includes(about) && isVariable && !typed.includes(about))
    note(call.bot, 'saysTemplate', { about });
}

/** What an interaction has and a message lacks, and what stands for it there. */
const INTERACTION_MEMBERS: Record<string, string> = {
  user: 'message.author',
  options: 'the second parameter, args',
  deferReply: 'nothing: a slow command is deferred by itself',
  editReply: 'return, or message.reply(…)',
  followUp: 'message.reply(…)',
  send: 'message.reply(…), or message.channel.send(…)',
};

/** JavaScript names the symptom. These have a cause in what a callback is given. */
export function lintFailure({ options, isDataExecute }: LintedCommand, call: Call, error: unknown): undefined {
  const [source, reason] = [String(options.callback), errorMessage(error)];
  const [, first, second] = source.match(/^[^{(]*\(\s*(\w*)\s*,?\s*(\w*)/) ?? [];
  const subject = source.match(/^(?:async )?(\w+)\s*=>/)?.[1] ?? first;
  const absent = reason.match(/^(message|args|text|bot|client) is not defined/)?.[1];
  if (absent) {
    const bot = absent === 'client' ? absent : 'bot';
    const start = isDataExecute ? `execute(interaction, ${bot})` : `callback(message, args, text, ${bot})`;
    return start.includes(absent) ? note(call.bot, 'parameterMissing', { about: absent, start }) : undefined;
  }

  const read = reason.match(/^Cannot read properties of undefined \(reading '(\w+)'/)?.[1];
  for (const [about, instead] of subject ? Object.entries(INTERACTION_MEMBERS) : []) {
    const isMatch = read
      ? source.includes(`${subject}.${about}.${read}`)
      : reason === `${subject}.${about} is not a function`;
    if (isMatch) return note(call.bot, 'notOnMessage', { about, instead });
  }
  if (!second || options.args) return;
  const method = reason.match(RegExp(`^${second}\\.(\\w+) is not a function`))?.[1];
  if (method && method in String.prototype) return note(call.bot, 'argsAsText', { about: second });
  const index = read && source.match(RegExp(`\\b${second}\\[(\\d+)\\]\\.${read}\\b`))?.[1];
  if (index) note(call.bot, 'wordMissing', { about: `${second}[${index}]`, least: Number(index) + 1 });
}
