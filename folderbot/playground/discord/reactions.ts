// Reactions change in the same way whether a person or the bot makes them.
import type { SimulatedDiscord } from './discord';
import { memberOf } from './permissions';
import type { Emoji, Post } from './post';
import type { User } from './world';

export const MOST_REACTIONS = 20;

export function reactionOn(post: Post, { id, name }: Emoji): Post['reactions'][number] | undefined {
  return post.reactions.find(({ emoji }) => (id ? emoji.id === id : emoji.name === name));
}

/** Gives whether that changed anything. */
export function setReaction(discord: SimulatedDiscord, post: Post, user: User, emoji: Emoji, on: boolean): boolean {
  const known = reactionOn(post, emoji);
  const reaction = known ?? { emoji, users: [] };
  if (reaction.users.includes(user) === on) return false;
  reaction.users = on ? [...reaction.users, user] : reaction.users.filter((other) => other !== user);
  post.reactions = (known ? post.reactions : [...post.reactions, reaction]).filter(({ users }) => users.length > 0);

  const data = { user_id: user.id, message_id: post.id, emoji, burst: false, type: 0 };
  const member = memberOf(discord.world.serverOf(post.channel), user.id);
  if (on) discord.tellAbout(post, 'MESSAGE_REACTION_ADD', { ...data, member, message_author_id: post.author.id });
  else discord.tellAbout(post, 'MESSAGE_REACTION_REMOVE', data);
  return true;
}
