import type { Emoji } from './post';
import type { World } from './world';

const ONE_EMOJI = /^(?:\p{RGI_Emoji}|\p{Regional_Indicator})$/v;

/** Many keyboards leave out the invisible character that asks for an emoji's coloured form, as in ❤. */
export function isOneEmoji(text: string): boolean {
  return ONE_EMOJI.test(text) || ONE_EMOJI.test(text.replace(/^./u, '$&\uFE0F'));
}

/** Reads 👍, or a server's own as :folder:, folder:ID or <:folder:ID>. `serverId` settles which :folder: is meant. */
export function findEmoji(world: World, text: string, serverId = ''): Emoji | undefined {
  if (isOneEmoji(text)) return { id: null, name: text };
  const [, id] = text.match(/:(\d+)>?$/) ?? [];
  if (id) return world.servers.flatMap(({ emojis }) => emojis).find((emoji) => emoji.id === id);
  return world.serverById(serverId)?.emojis.find(({ name }) => text === `:${name}:`);
}

export const emojiName = ({ id, name }: Emoji): string => (id ? `:${name}:` : name);
