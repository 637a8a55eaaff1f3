import { type APIEmbed, type APIMessageTopLevelComponent, type InteractionType, MessageFlags } from 'discord.js';
import type { Channel, Sticker, User } from './entities';
import type { Attachment } from './files';
import { newId } from './ids';

/** A standard emoji has no ID, and is its own name. */
export interface Emoji {
  id: string | null;
  name: string;
}

export interface Poll {
  question: { text: string };
  answers: { answer_id: number; poll_media: { text?: string; emoji?: Partial<Emoji> }; voters: User[] }[];
  expiry: string;
  allow_multiselect: boolean;
  layout_type: number;
}

/** The part of a message that its author writes. */
export interface Content {
  content: string;
  embeds: APIEmbed[];
  components: APIMessageTopLevelComponent[];
  attachments: Attachment[];
  stickers: Sticker[];
  flags: number;
  poll?: Poll;
  /** A copy of the message that this one forwards, as it was then. */
  forwarded?: Post;
}

/** The simulation's record of a message, by a user or the bot. message-payload.ts serializes it for discord.js. */
export interface Post extends Content {
  id: string;
  author: User;
  channel: Channel;
  /** Ephemeral: only `viewer` sees it. */
  private: boolean;
  viewer?: User;
  /** Who it pings: 'everyone', and the IDs of roles and people. */
  pings: string[];
  /** Whether it replaced a deferred response. That is an edit, so its pings notified nobody. */
  wasDeferred?: boolean;
  /** The selections made in its menus since the last edit, keyed by user ID and custom ID. */
  picks?: Map<string, string[]>;
  reactions: { emoji: Emoji; users: User[] }[];
  pinned: boolean;
  pinnedAt?: string;
  editedAt?: string;
  replyTo?: Post;
  /** The interaction that it responds to. Component and modal interactions have no name. */
  usedBy?: { id: string; type: InteractionType; user: User; name?: string; commandType?: number };
  deleted?: boolean;
  /** A deferred response that has no content yet. */
  thinking?: boolean;
  /** More fields for the API's message, such as a `webhook_id`. */
  extra?: object;
}

export function newPost(author: User, channel: Channel): Post {
  const empty = { content: '', embeds: [], components: [], attachments: [], stickers: [], flags: 0 };
  return { id: newId(), author, channel, private: false, pings: [], reactions: [], pinned: false, ...empty };
}

export const notifiedBy = ({ pings, wasDeferred }: Post): string[] => (wasDeferred ? [] : pings);

export const hasEnded = ({ expiry }: Poll): boolean => Date.parse(expiry) <= Date.now();

/** Whether it is laid out with Components V2. */
export const isV2 = ({ flags }: Pick<Content, 'flags'>): boolean => Boolean(flags & MessageFlags.IsComponentsV2);
