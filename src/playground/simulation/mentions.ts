// People type and read names, while Discord sends IDs.
import type { Channel, World } from '../discord/world';

/** Each name that can be mentioned in a channel, with its sign, and what Discord sends for it. */
export function mentionsIn(world: World, channel: Channel): Map<string, string> {
  const server = world.serverOf(channel);
  return new Map([
    ...(server?.roles.slice(1) ?? []).map(({ name, id }) => [`@${name}`, `<@&${id}>`] as const),
    ...(server?.channels ?? []).map(({ name, id }) => [`#${name}`, `<#${id}>`] as const),
    ...(server?.emojis ?? []).map(({ name, id }) => [`:${name}:`, `<:${name}:${id}>`] as const),
    ...world.users.map(({ username, id }) => [`@${username}`, `<@${id}>`] as const),
  ]);
}

/** `@bob` becomes a mention. A name that is not spelt exactly stays text, as it can on Discord. */
export function toMentions(text: string, world: World, channel: Channel): string {
  const mentions = mentionsIn(world, channel);
  return text.replace(/(?<![\w<])(?:[@#]\w+|:\w+:)/g, (name) => mentions.get(name) ?? name);
}

export function toNames(text: string, world: World): string {
  const names = new Map(
    [...world.channels.values()].flatMap((channel) =>
      [...mentionsIn(world, channel)].map(([name, mention]) => [mention, name]),
    ),
  );
  return text
    .replace(/<(?:@[!&]?|#|:\w+:)\d+>/g, (mention) => names.get(mention.replace('!', '')) ?? mention)
    .replace(
      /<t:(-?\d{1,12})(?::\w)?>/g,
      (_, seconds) => `${new Date(seconds * 1000).toISOString().slice(0, -8).replace('T', ' ')} UTC`,
    );
}
