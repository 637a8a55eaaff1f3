// What Discord's app checks before it lets a person act. Each throws an InputError that says why not.
import { ChannelType, ComponentType, type PermissionsString } from 'discord.js';
import { type Control, controlsOf } from './components';
import type { SimulatedDiscord } from './discord';
import { findEmoji } from './emoji';
import { isOfType, LARGEST_FILE, MIB, type Upload } from './files';
import { ageOf } from './ids';
import { insist } from './input-error';
import { isTimedOut, memberOf, toSendIn } from './permissions';
import type { Emoji, Post } from './post';
import type { Channel, User } from './world';

export function mustTakePart({ world }: SimulatedDiscord, user: User, channel: Channel): void {
  const server = world.serverOf(channel);
  const member = memberOf(server, user.id);
  insist(!server || member, `${user.username} is no longer in this server.`);
  insist(server || world.sharesServer(user), `${user.username} shares no server with the bot.`);
  insist(world.canView(user, channel), `${user.username} cannot see #${channel.name}.`);
  insist(!member?.pending, `${user.username} has not accepted the server's rules yet.`);
  insist(!isTimedOut(member) || world.can(user, channel, 'Administrator'), `${user.username} is timed out.`);
}

export function mustHave(
  discord: SimulatedDiscord,
  user: User,
  channel: Channel,
  permission: PermissionsString,
  act: string,
): void {
  mustTakePart(discord, user, channel);
  insist(discord.world.can(user, channel, permission), `${user.username} may not ${act} here.`);
}

export function mustSpeak(discord: SimulatedDiscord, user: User, channel: Channel): void {
  insist(channel.type !== ChannelType.GuildCategory, `${channel.name} is a category, not a channel.`);
  mustHave(discord, user, channel, toSendIn(channel), 'send messages');
  if (channel.type === ChannelType.GuildVoice) mustHave(discord, user, channel, 'Connect', 'send messages');
  if (channel.thread_metadata?.locked) mustHave(discord, user, channel, 'ManageThreads', 'write in a locked thread');
}

export function mustWaitOutSlowmode(discord: SimulatedDiscord, user: User, channel: Channel): void {
  if (!channel.rate_limit_per_user || discord.world.can(user, channel, 'BypassSlowmode')) return;
  const last = discord.postsIn(channel).findLast(({ author }) => author === user);
  const wait = last ? Math.ceil(channel.rate_limit_per_user - ageOf(last.id) / 1000) : 0;
  insist(wait <= 0, `Slowmode is on: ${user.username} must wait ${wait} more second(s).`);
}

export function mustBeActive({ thread_metadata }: Channel): void {
  insist(!thread_metadata?.archived, 'That thread is archived. A message would reopen it.');
}

export function mustFit(content: string, files: Upload[]): void {
  insist(content.trim() || files.length > 0, 'A message cannot be empty.');
  insist([...content].length <= 4000, 'Discord takes 4,000 characters at most.');
  insist(files.length <= 10, 'A message takes 10 files at most.');
  mustBeSmallEnough(files);
}

export function mustBeSmallEnough(files: Upload[]): void {
  for (const { name, size } of files) insist(size <= LARGEST_FILE, `${name} is larger than ${LARGEST_FILE / MIB} MiB.`);
}

export function mustBeOfType(file: Upload, fileTypes: string[] | undefined, what: string): void {
  insist(isOfType(file, fileTypes ?? []), `${what} takes only these types of file: ${fileTypes?.join(', ')}.`);
}

export function mustSee(discord: SimulatedDiscord, user: User, post: Post): void {
  insist(discord.posts.has(post.id), 'That message is gone.');
  insist(discord.canSee(user, post), `${user.username} cannot see that message.`);
}

/** Someone who is timed out sees a message, but can do nothing with it. */
export function mustReach(discord: SimulatedDiscord, user: User, post: Post): void {
  mustSee(discord, user, post);
  mustTakePart(discord, user, post.channel);
}

/** The control as it is now: the message may have changed since it was drawn. */
export function usable(discord: SimulatedDiscord, user: User, post: Post, control: Control): Control {
  mustReach(discord, user, post);
  const what = control.type === ComponentType.Button ? 'button' : 'menu';
  insist(!('url' in control), `That button is a link to ${Object(control).url}. The bot hears nothing of it.`);
  insist('custom_id' in control, 'That button opens a shop. The bot hears nothing of it.');
  const current = controlsOf(post).find((it) => it.type === control.type && Object(it).custom_id === control.custom_id);
  insist(current, `That ${what} is no longer there.`);
  insist(!current.disabled, `That ${what} is disabled.`);
  return current;
}

export function emojiFor(discord: SimulatedDiscord, user: User, post: Post, text: string): Emoji {
  mustReach(discord, user, post);
  mustBeActive(post.channel);
  insist(!post.private, 'A private message takes no reactions.');
  const emoji = findEmoji(discord.world, text, post.channel.guild_id);
  insist(emoji, `"${text}" is not one emoji. Use one such as 👍, or the server's :folder:.`);
  return emoji;
}
