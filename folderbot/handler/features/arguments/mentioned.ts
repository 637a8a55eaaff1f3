// A message brings the members that it mentions, so they need no request. discord.js mixes them into its cache, beside
// those who may have left or changed roles unseen, and so only the packet tells who was really there.
import { type Client, GatewayDispatchEvents as Packets } from 'discord.js';
import { perBot } from '../../basics/per-bot';
import type { CommandMessage } from '../../basics/types/message';

/** After a prompt or a slow guard, what the message brought may be out of date. */
const FRESH_FOR = 3000;
const MOST_MESSAGES = 1000;

type Mentions = { id: string; member?: unknown }[];
const recentOf = perBot(() => new Map<string, { mentions: Mentions; until: number }>());

export function trackMentions(client: Client): void {
  const recent = recentOf(client);
  client.ws.on(Packets.MessageUpdate, ({ id }) => recent.delete(id));
  client.ws.on(Packets.MessageCreate, (data) => {
    if (!data.mentions?.length) return;
    // Starting afresh costs a few requests at worst.
    if (recent.size >= MOST_MESSAGES) recent.clear();
    recent.set(data.id, { mentions: data.mentions, until: Date.now() + FRESH_FOR });
  });
}

/** Whether this member came with this very message, just now. */
export function cameWith(message: CommandMessage, memberId: string): boolean {
  const { mentions = [], until = 0 } = recentOf(message.client).get(Object(message).id) ?? {};
  return Date.now() < until && mentions.some(({ id, member }) => id === memberId && member);
}
