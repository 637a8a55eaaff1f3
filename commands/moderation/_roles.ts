// The work behind role.ts.
import { type GuildMember, RESTJSONErrorCodes, type Role } from 'discord.js';
import { type GuildCommandMessage, plain } from '#command-base';
import { blindSpotIn, dangerOf, problemWith } from './_rank';

type Change = 'add' | 'remove';

export async function changeForOne(message: GuildCommandMessage, change: Change, role: Role, member: GuildMember) {
  const problem = problemWith(role, message.member);
  if (problem) return problem;
  await member.roles[change](role, `Asked by ${message.author.username}`);
  return `${plain(member.user.username)} ${change === 'add' ? 'now has' : 'no longer has'} the ${plain(role.name)} role.`;
}

export async function changeForAll(message: GuildCommandMessage, change: Change, role: Role) {
  const adding = change === 'add';
  const findProblem = () => problemWith(role, message.member) ?? (adding ? dangerOf(role) : undefined);
  let problem = findProblem();
  if (problem) return problem;
  if (!message.client.options.intents.has('GuildMembers')) {
    return 'That needs the Server Members intent. Switch it on in the Developer Portal, and add "intents": ["GuildMembers"] to config.json.';
  }

  const warning = adding && blindSpotIn(message.guild);
  if (warning) await message.reply(warning);
  const progress = await message.reply('Looking through the members…');
  let [changed, pending] = [0, 0];
  for await (const member of everyMember(message)) {
    if (member.roles.cache.has(role.id) === adding) continue;
    problem = findProblem(); // A big server takes hours, and roles can change meanwhile
    if (problem) break;
    if (adding && member.pending) pending++;
    else if (await member.roles[change](role, `Asked by ${message.author.username}`).catch(unlessLeft)) {
      // The progress is a courtesy: the work goes on if that message is gone.
      if (++changed % 25 === 0) await progress.edit(`Changed ${changed} members so far…`).catch(() => {});
    }
  }
  const members = `${changed} ${changed === 1 ? 'member' : 'members'}`;
  let summary = `${adding ? 'Gave' : 'Took'} the ${plain(role.name)} role ${adding ? 'to' : 'from'} ${members}.`;
  if (pending > 0) summary += ` Left out ${pending} who had not accepted the rules yet.`;
  if (problem) summary += ` Then I stopped: ${problem}`;
  await progress.edit(summary).catch(() => message.reply(summary));
}

function unlessLeft(error: { code?: number }): undefined {
  if (error.code !== RESTJSONErrorCodes.UnknownMember) throw error;
}

async function* everyMember({ guild }: GuildCommandMessage): AsyncGenerator<GuildMember> {
  let page = await guild.members.list({ limit: 1000 });
  for (; page.size > 0; page = await guild.members.list({ limit: 1000, after: page.lastKey() })) yield* page.values();
}
