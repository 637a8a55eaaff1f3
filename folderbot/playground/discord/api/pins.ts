import { RESTJSONErrorCodes as Code } from 'discord.js';
import { assertRequest } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import type { Post } from '../post';
import type { Channel } from '../world';
import { describePost } from './reactions';
import { assertThreadActive, getPost, getTextChannel, parseLimit, type Routes } from './route';

const MAX_PINS = 250;

const timeOf = ({ pinnedAt = '' }: Post): number => Date.parse(pinnedAt);

/** The newest pin first. */
function pinsIn(discord: SimulatedDiscord, channel: Channel): Post[] {
  const pins = discord.postsIn(channel).filter(({ pinned }) => pinned);
  return pins.sort((a, b) => timeOf(b) - timeOf(a));
}

function readablePins(discord: SimulatedDiscord, id: string): Post[] {
  const channel = getTextChannel(discord, id);
  return discord.world.can(discord.world.bot, channel, 'ReadMessageHistory') ? pinsIn(discord, channel) : [];
}

function setPinned(discord: SimulatedDiscord, channelId: string, id: string, pinned: boolean): void {
  const post = getPost(discord, channelId, id, 'PinMessages');
  assertThreadActive(post.channel);
  if (post.pinned === pinned) return;
  const pins = pinsIn(discord, post.channel);
  const problem = `Maximum number of pins reached (${MAX_PINS})`;
  assertRequest(!pinned || pins.length < MAX_PINS, Code.MaximumNumberOfPinsReachedForTheChannel, problem);
  // Pins are paginated by timestamp, so each must be unique.
  const time = Math.max(Date.now(), ...pins.map((pin) => timeOf(pin) + 1));
  Object.assign(post, { pinned, pinnedAt: pinned ? new Date(time).toISOString() : undefined });
  discord.did(`${pinned ? 'pinned' : 'unpinned'} ${describePost(post)}`);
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
    const [limit, before] = [parseLimit(query, 50, 50), Date.parse(query.get('before') ?? '') || Infinity];
    const pins = readablePins(discord, id).filter((post) => timeOf(post) < before);
    const items = pins.slice(0, limit).map((post) => ({ pinned_at: post.pinnedAt, message: discord.toMessage(post) }));
    return { items, has_more: pins.length > limit };
  },
};
