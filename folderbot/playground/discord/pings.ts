import { textDisplayContents } from './components';
import type { Post } from './post';
import type { World } from './world';

export interface AllowedMentions {
  parse?: string[] | null;
  users?: string[] | null;
  roles?: string[] | null;
  replied_user?: boolean;
}

const ALL: AllowedMentions = { parse: ['everyone', 'roles', 'users'], replied_user: true };
const USERS_ONLY: AllowedMentions = { parse: ['users'] };

/** The part of a message in which a mention can ping. */
export const mentionableText = ({ content, components }: Post): string =>
  [content, ...textDisplayContents(components)].join('\n');

/**
 * Who a message pings: 'everyone', and the IDs of roles and users. Without MentionEveryone, @everyone, @here and roles
 * that are not mentionable ping nobody.
 */
export function pingsOf(world: World, post: Post, allowedMentions?: AllowedMentions | null): string[] {
  const { author, channel, replyTo } = post;
  const allowed = allowedMentions ?? (post.usedBy ? USERS_ONLY : ALL);
  const text = mentionableText(post);
  const server = world.serverOf(channel);
  const canMentionEveryone = () => server && world.can(author, channel, 'MentionEveryone');
  const mentioned = (pattern: RegExp, kind: 'users' | 'roles') =>
    [...text.matchAll(pattern)]
      .map(([, id]) => id)
      .filter((id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id));

  const everyone = allowed.parse?.includes('everyone') && /@(everyone|here)/.test(text) && canMentionEveryone();
  const roles = mentioned(/<@&(\d+)>/g, 'roles').filter((id) =>
    server?.roles.some((role) => role.id === id && (role.mentionable || canMentionEveryone())),
  );
  const users = mentioned(/<@!?(\d+)>/g, 'users').filter((id) => world.userById(id));
  if (replyTo && allowed.replied_user && replyTo.author !== author) users.push(replyTo.author.id);
  return [...new Set([...(everyone ? ['everyone'] : []), ...roles, ...users])];
}
