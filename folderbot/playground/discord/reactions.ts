// Changes to reactions, shared by user actions and REST routes.
import type { SimulatedDiscord } from './discord';
import { memberOf } from './permissions';
import type { Emoji, Post } from './post';
import type { User } from './world';

export const MAX_REACTIONS = 20;

export function findReaction(post: Post, { id, name }: Emoji): Post['reactions'][number] | undefined {
  return post.reactions.find(({ emoji }) => (id ? emoji.id === id : emoji.name === name));
}

/** Returns whether anything changed. */
export function setReaction(discord: SimulatedDiscord, post: Post, user: User, emoji: Emoji, on: boolean): boolean {
  const existing = findReaction(post, emoji);
  const reaction = existing ?? { emoji, users: [] };
  if (reaction.users.includes(user) === on) return false;
  reaction.users = on ? [...reaction.users, user] : reaction.users.filter((other) => other !== user);
  post.reactions = (existing ? post.reactions : [...post.reactions, reaction]).filter(({ users }) => users.length > 0);

  const data = { user_id: user.id, message_id: post.id, emoji, burst: false, type: 0 };
  const member = memberOf(discord.world.serverOf(post.channel), user.id);
  if (on) discord.tellAbout(post, 'MESSAGE_REACTION_ADD', { ...data, member, message_author_id: post.author.id });
  else discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE', data);
  return true;
}
