import { textsIn } from './components';
import type { Post } from './post';
import type { World } from './world';

export interface AllowedMentions {
  parse?: string[] | null;
  users?: string[] | null;
  roles?: string[] | null;
  replied_user?: boolean;
}

const ALL: AllowedMentions = { parse: ['everyone', 'roles', 'users'], replied_user: true };
const ONLY_PEOPLE: AllowedMentions = { parse: ['users'] };

/** The part of a message in which a mention can ping. */
export const textOf = ({ content, components }: Post): string => [content, ...textsIn(components)].join('\n');

/** Who a message notifies: 'everyone', and the IDs of roles and people. Without the permission, a crowd is just text. */
export function pingsOf(world: World, post: Post, given?: AllowedMentions | null): string[] {
  const { author, channel, replyTo } = post;
  const allowed = given ?? (post.usedBy ? ONLY_PEOPLE : ALL);
  const text = textOf(post);
  const server = world.serverOf(channel);
  const mayPingCrowds = () => server && world.can(author, channel, 'MentionEveryone');
  const mentioned = (pattern: RegExp, kind: 'users' | 'roles') =>
    [...text.matchAll(pattern)]
      .map(([, id]) => id)
      .filter((id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id));

  const everyone = allowed.parse?.includes('everyone') && /@(everyone|here)/.test(text) && mayPingCrowds();
  const roles = mentioned(/<@&(\d+)>/g, 'roles').filter((id) =>
    server?.roles.some((role) => role.id === id && (role.mentionable || mayPingCrowds())),
  );
  const people = mentioned(/<@!?(\d+)>/g, 'users').filter((id) => world.userById(id));
  if (replyTo && allowed.replied_user && replyTo.author !== author) people.push(replyTo.author.id);
  return [...new Set([...(everyone ? ['everyone'] : []), ...roles, ...people])];
}
