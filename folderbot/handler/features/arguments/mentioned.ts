// A message's gateway payload includes the members that it mentions, so they need no fetch. discord.js merges them into
// its cache, among members that may be stale, so only the raw payload tells which are fresh.
import { type Client, GatewayDispatchEvents as GatewayEvents, Message } from 'discord.js';
import { perBot } from '../../basics/per-bot';
import type { CommandMessage } from '../../basics/types/message';

/** After a prompt or a slow guard, the payload may be stale too. */
const TTL = 3000;
const MAX_MESSAGES = 1000;

type Mentions = { id: string; member?: unknown }[];
const recentOf = perBot(() => new Map<string, { mentions: Mentions; expiresAt: number }>());

export function trackMentions(client: Client): void {
  const recent = recentOf(client);
  client.ws.on(GatewayEvents.MessageUpdate, ({ id }) => recent.delete(id));
  client.ws.on(GatewayEvents.MessageCreate, (data) => {
    if (!data.mentions?.length) return;
    // Clearing it costs a few fetches at worst.
    if (recent.size >= MAX_MESSAGES) recent.clear();
    recent.set(data.id, { mentions: data.mentions, expiresAt: Date.now() + TTL });
  });
}

/** Whether this message's payload included the member, and is still fresh. */
export function wasJustMentioned(message: CommandMessage, memberId: string): boolean {
  if (!(message instanceof Message)) return false;
  const { mentions = [], expiresAt = 0 } = recentOf(message.client).get(message.id) ?? {};
  return Date.now() < expiresAt && mentions.some(({ id, member }) => id === memberId && member);
}
