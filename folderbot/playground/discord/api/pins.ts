import { RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import type { Post } from '../post';
import { refuseUnless } from '../rules';
import type { Channel } from '../world';
import { whose } from './reactions';
import { chatOf, limitOf, mustBeOpen, postOf, type Routes } from './route';

const MOST_PINS = 250;

const timeOf = ({ pinnedAt = '' }: Post): number => Date.parse(pinnedAt);

/** The newest pin first. */
function pinsIn(discord: SimulatedDiscord, channel: Channel): Post[] {
  const pins = discord.postsIn(channel).filter(({ pinned }) => pinned);
  return pins.sort((a, b) => timeOf(b) - timeOf(a));
}

function readablePins(discord: SimulatedDiscord, id: string): Post[] {
  const channel = chatOf(discord, id);
  return discord.world.can(discord.world.bot, channel, 'ReadMessageHistory') ? pinsIn(discord, channel) : [];
}

function setPinned(discord: SimulatedDiscord, channelId: string, id: string, pinned: boolean): void {
  const post = postOf(discord, channelId, id, 'PinMessages');
  mustBeOpen(post.channel);
  if (post.pinned === pinned) return;
  const pins = pinsIn(discord, post.channel);
  const problem = `Maximum number of pins reached (${MOST_PINS})`;
  refuseUnless(!pinned || pins.length < MOST_PINS, Code.MaximumNumberOfPinsReachedForTheChannel, problem);
  // Pages of pins go by time, so no two may share one.
  const time = Math.max(Date.now(), ...pins.map((pin) => timeOf(pin) + 1));
  Object.assign(post, { pinned, pinnedAt: pinned ? new Date(time).toISOString() : undefined });
  discord.did(`${pinned ? 'pinned' : 'unpinned'} ${whose(post)}`);
  discord.announce('MESSAGE_UPDATE', post);
  const last_pin_timestamp = pinsIn(discord, post.channel)[0]?.pinnedAt ?? null;
  discord.tellAbout(post, 'CHANNEL_PINS_UPDATE', { last_pin_timestamp });
}

export const pinRoutes: Routes = {
  'PUT /channels/*/messages/pins/*': (discord, _, channelId, id) => setPinned(discord, channelId, id, true),
  'DELETE /channels/*/messages/pins/*': (discord, _, channelId, id) => setPinned(discord, channelId, id, false),
  'GET /channels/*/pins': (discord, _, id) =>
    readablePins(discord, id)
      .slice(0, 50)
      .map((post) => discord.toMessage(post)),

  'GET /channels/*/messages/pins'(discord, { query }, id) {
    const [limit, before] = [limitOf(query, 50, 50), Date.parse(query.get('before') ?? '') || Infinity];
    const pins = readablePins(discord, id).filter((post) => timeOf(post) < before);
    const items = pins.slice(0, limit).map((post) => ({ pinned_at: post.pinnedAt, message: discord.toMessage(post) }));
    return { items, has_more: pins.length > limit };
  },
};
