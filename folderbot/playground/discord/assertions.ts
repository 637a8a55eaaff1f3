// The checks that Discord's app makes before it lets a user act. Each throws an InputError with the reason.
import { ChannelType, ComponentType, type PermissionsString } from 'discord.js';
import { type Control, type CustomIdControl, controlsOf } from './components';
import type { SimulatedDiscord } from './discord';
import { findEmoji } from './emoji';
import { MAX_FILE_SIZE, MIB, matchesFileTypes, type Upload } from './files';
import { ageOf } from './ids';
import { assertInput, InputError } from './input-error';
import { isTimedOut, memberOf, sendPermissionFor } from './permissions';
import type { Emoji, Post } from './post';
import type { Channel, User } from './world';

export function assertCanParticipate({ world }: SimulatedDiscord, user: User, channel: Channel): void {
  const server = world.serverOf(channel);
  const member = memberOf(server, user.id);
  assertInput(!server || member, `${user.username} is no longer in this server.`);
  assertInput(server || world.sharesServer(user), `${user.username} shares no server with the bot.`);
  assertInput(world.canView(user, channel), `${user.username} cannot see #${channel.name}.`);
  assertInput(!member?.pending, `${user.username} has not accepted the server's rules yet.`);
  assertInput(!isTimedOut(member) || world.can(user, channel, 'Administrator'), `${user.username} is timed out.`);
}

export function assertPermission(
  discord: SimulatedDiscord,
  user: User,
  channel: Channel,
  permission: PermissionsString,
  action: string,
): void {
  assertCanParticipate(discord, user, channel);
  assertInput(discord.world.can(user, channel, permission), `${user.username} may not ${action} here.`);
}

export function assertCanSend(discord: SimulatedDiscord, user: User, channel: Channel): void {
  assertInput(channel.type !== ChannelType.GuildCategory, `${channel.name} is a category, not a channel.`);
  assertPermission(discord, user, channel, sendPermissionFor(channel), 'send messages');
  if (channel.type === ChannelType.GuildVoice) assertPermission(discord, user, channel, 'Connect', 'send messages');
  if (channel.thread_metadata?.locked)
    assertPermission(discord, user, channel, 'ManageThreads', 'write in a locked thread');
}

export function assertSlowmodeElapsed(discord: SimulatedDiscord, user: User, channel: Channel): void {
  if (!channel.rate_limit_per_user || discord.world.can(user, channel, 'BypassSlowmode')) return;
  const last = discord.postsIn(channel).findLast(({ author }) => author === user);
  const wait = last ? Math.ceil(channel.rate_limit_per_user - ageOf(last.id) / 1000) : 0;
  assertInput(wait <= 0, `Slowmode is on: ${user.username} must wait ${wait} more second(s).`);
}

export function assertNotArchived({ thread_metadata }: Channel): void {
  assertInput(!thread_metadata?.archived, 'That thread is archived. A message would reopen it.');
}

export function assertMessageLimits(content: string, files: Upload[]): void {
  assertInput(content.trim() || files.length > 0, 'A message cannot be empty.');
  assertInput([...content].length <= 4000, 'Discord takes 4,000 characters at most.');
  assertInput(files.length <= 10, 'A message takes 10 files at most.');
  assertFileSizes(files);
}

export function assertFileSizes(files: Upload[]): void {
  for (const { name, size } of files)
    assertInput(size <= MAX_FILE_SIZE, `${name} is larger than ${MAX_FILE_SIZE / MIB} MiB.`);
}

export function assertFileType(file: Upload, fileTypes: string[] | undefined, what: string): void {
  assertInput(
    matchesFileTypes(file, fileTypes ?? []),
    `${what} takes only these types of file: ${fileTypes?.join(', ')}.`,
  );
}

export function assertCanView(discord: SimulatedDiscord, user: User, post: Post): void {
  assertInput(discord.posts.has(post.id), 'That message is gone.');
  assertInput(discord.canSee(user, post), `${user.username} cannot see that message.`);
}

/** Stricter than assertCanView: a timed-out member can view a message, but cannot interact with it. */
export function assertCanInteract(discord: SimulatedDiscord, user: User, post: Post): void {
  assertCanView(discord, user, post);
  assertCanParticipate(discord, user, post.channel);
}

/** Returns the control's current version, if it is usable. The message may have changed since it was rendered. */
export function resolveControl(discord: SimulatedDiscord, user: User, post: Post, control: Control): CustomIdControl {
  assertCanInteract(discord, user, post);
  const what = control.type === ComponentType.Button ? 'button' : 'menu';
  if ('url' in control) throw new InputError(`That button is a link to ${control.url}. The bot hears nothing of it.`);
  assertInput('custom_id' in control, 'That button opens a shop. The bot hears nothing of it.');
  const current = controlsOf(post).find(
    (it): it is CustomIdControl => it.type === control.type && 'custom_id' in it && it.custom_id === control.custom_id,
  );
  assertInput(current, `That ${what} is no longer there.`);
  assertInput(!current.disabled, `That ${what} is disabled.`);
  return current;
}

export function resolveReactionEmoji(discord: SimulatedDiscord, user: User, post: Post, text: string): Emoji {
  assertCanInteract(discord, user, post);
  assertNotArchived(post.channel);
  assertInput(!post.private, 'A private message takes no reactions.');
  const emoji = findEmoji(discord.world, text, post.channel.guild_id);
  assertInput(emoji, `"${text}" is not one emoji. Use one such as 👍, or the server's :folder:.`);
  return emoji;
}
