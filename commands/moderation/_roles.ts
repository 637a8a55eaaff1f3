// The work behind role.ts.
import { type GuildMember, RESTJSONErrorCodes, type Role } from 'discord.js';
import { type GuildCommandMessage, plain } from '#command-base';
import { problemWith } from './_rank';

type Change = 'add' | 'remove';

export async function changeForOne(
  message: GuildCommandMessage,
  change: Change,
  role: Role,
  member: GuildMember,
): Promise<string> {
  const problem = problemWith(role, message.member);
  if (problem) return problem;
  await member.roles[change](role, `Asked by ${message.author.username}`);
  return `${plain(member.user.username)} ${change === 'add' ? 'now has' : 'no longer has'} the ${plain(role.name)} role.`;
}

export async function changeForAll(
  message: GuildCommandMessage,
  change: Change,
  role: Role,
): Promise<string | undefined> {
  const problem = problemWith(role, message.member);
  if (problem) return problem;
  if (!message.client.options.intents.has('GuildMembers')) {
    return 'That needs the Server Members intent. Switch it on in the Developer Portal, and add "intents": ["GuildMembers"] to config.json.';
  }

  const progress = await message.reply('Looking through the members…');
  let changed = 0;
  for await (const member of everyMember(message)) {
    if (member.roles.cache.has(role.id) === (change === 'add')) continue;
    try {
      await member.roles[change](role, `Asked by ${message.author.username}`);
      // The progress is a courtesy: the work goes on if that message is gone.
      if (++changed % 25 === 0) await progress.edit(`Changed ${changed} members so far…`).catch(() => {});
    } catch (error) {
      if (Object(error).code !== RESTJSONErrorCodes.UnknownMember) throw error; // Someone may leave meanwhile
    }
  }
  const summary = `${change === 'add' ? 'Gave' : 'Took'} the ${plain(role.name)} role ${change === 'add' ? 'to' : 'from'} ${changed} member(s).`;
  return progress.edit(summary).then(
    () => undefined,
    () => summary,
  );
}

async function* everyMember({ guild }: GuildCommandMessage): AsyncGenerator<GuildMember> {
  let page = await guild.members.list({ limit: 1000 });
  for (; page.size > 0; page = await guild.members.list({ limit: 1000, after: page.lastKey() })) yield* page.values();
}
