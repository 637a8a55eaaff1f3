import { InteractionType } from 'discord.js';
import { rows } from '#command-base';

/** A command that posts these buttons and menus. */
export const panel = (controls) => ({
  callback: (message) => ({ content: 'panel', components: rows(...controls(message)) }),
});

/** What came of an action, each message with what is special about it. */
export async function seen(bot, act) {
  const answers = await bot.watch(act);
  return answers.map((each) => `${each.edited ? 'edited: ' : ''}${each.private ? 'private: ' : ''}${each.text}`);
}

/** An interaction that Discord's own app would not send. A click is on the newest message with controls. */
export function forge({ discord }, data, { as = 'alice', type = InteractionType.MessageComponent } = {}) {
  const post = [...discord.posts.values()].findLast(({ components }) => components.length > 0);
  const source = type === InteractionType.MessageComponent ? post : undefined;
  return discord.interact(discord.world.user(as), discord.world.channel('general'), type, data, source);
}
