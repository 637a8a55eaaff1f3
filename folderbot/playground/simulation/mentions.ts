// Converts between the names that people type and read, and Discord's mention syntax.
import type { Channel, World } from '../discord/world';

/** Maps each name that can be mentioned in a channel, such as `@bob`, to its mention, such as `<@id>`. */
export function mentionsIn(world: World, channel: Channel): Map<string, string> {
  const server = world.serverOf(channel);
  return new Map([
    ...(server?.roles.filter(({ id }) => id !== server.id) ?? []).map(
      ({ name, id }) => [`@${name}`, `<@&${id}>`] as const,
    ),
    ...(server?.channels ?? []).map(({ name, id }) => [`#${name}`, `<#${id}>`] as const),
    ...(server?.emojis ?? []).map(({ name, id }) => [`:${name}:`, `<:${name}:${id}>`] as const),
    ...world.users.map(({ username, id }) => [`@${username}`, `<@${id}>`] as const),
  ]);
}

/** `@bob` becomes a mention. A name that is not spelt exactly stays text, as it can on Discord. */
export function toMentions(text: string, world: World, channel: Channel): string {
  let mentions: Map<string, string> | undefined;
  return text.replace(/(?<![\w<]):\w+:|(?<![\w<])[@#][^@#:\n]{1,100}/g, (typed) => {
    mentions ??= mentionsIn(world, channel);
    // A name may hold spaces and hyphens, so the longest that ends with a word wins.
    for (let end = typed.length; end > 1; end--) {
      const mention = /\w/.test(typed[end] ?? '') ? undefined : mentions.get(typed.slice(0, end));
      if (mention) return mention + typed.slice(end);
    }
    return typed;
  });
}

export function toNames(text: string, world: World): string {
  const nameOf = (sigil: string, id: string) => {
    if (sigil === '#') return world.channels.get(id)?.name;
    if (sigil === '@&') return world.servers.flatMap(({ roles }) => roles).find((role) => role.id === id)?.name;
    return world.userById(id)?.username;
  };
  return text
    .replace(/<(@&|@!?|#)(\d+)>/g, (mention, sigil, id) => nameOf(sigil, id)?.replace(/^@?/, sigil[0]) ?? mention)
    .replace(/<(:\w+:)(\d+)>/g, (mention, name, id) =>
      world.servers.some(({ emojis }) => emojis.some((emoji) => emoji.id === id)) ? name : mention,
    )
    .replace(
      /<t:(-?\d{1,12})(?::\w)?>/g,
      (_, seconds) => `${new Date(seconds * 1000).toISOString().slice(0, -8).replace('T', ' ')} UTC`,
    );
}
