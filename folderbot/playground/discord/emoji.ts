import type { Emoji } from './post';
import type { World } from './world';

const SINGLE_EMOJI = /^(?:\p{RGI_Emoji}|\p{Regional_Indicator})$/v;

/** Also accepts an emoji without its variation selector (U+FE0F), such as ❤, since many keyboards leave that out. */
export function isSingleEmoji(text: string): boolean {
  return SINGLE_EMOJI.test(text) || SINGLE_EMOJI.test(text.replace(/^./u, '$&\uFE0F'));
}

/**
 * Resolves a Unicode emoji, or a custom one as :folder:, folder:ID or <:folder:ID>. A bare name is looked up in
 * `serverId`.
 */
export function findEmoji(world: World, text: string, serverId = ''): Emoji | undefined {
  if (isSingleEmoji(text)) return { id: null, name: text };
  const [, id] = text.match(/:(\d+)>?$/) ?? [];
  if (id) return world.servers.flatMap(({ emojis }) => emojis).find((emoji) => emoji.id === id);
  return world.serverById(serverId)?.emojis.find(({ name }) => text === `:${name}:`);
}

export const emojiName = ({ id, name }: Emoji): string => (id ? `:${name}:` : name);
