// The protocol between the server and the page. The page renders a View and posts Actions; the logic is on the server.
import type { APIEmbed, APIMessageTopLevelComponent } from 'discord.js';

/** Everything that the current person sees, sent whole after each change. */
export interface View {
  /** The simulation's time, which `:wait` moves. */
  now: number;
  me: Person;
  bot: Person;
  here: ChannelView & { topic?: string; canSend: boolean };
  servers: { name: string; channels: ChannelView[] }[];
  people: Member[];
  /** The voice channel that the current person is in, by ID. */
  voice?: string;
  /** The locale of the current person's app. */
  language: string;
  /** The display name of each user, role and channel, by ID. */
  names: Record<string, DisplayName>;
  messages: Message[];
  /** How many older messages are left out. */
  older: number;
  botTypingUntil?: number;
  form?: Form;
  contextMenuCommands: { name: string; on: 'message' | 'person' }[];
  prefix: string;
  examples: string[];
  log: LogEntry[];
}

export interface DisplayName {
  name: string;
  color?: number;
}

export interface Person extends DisplayName {
  id: string;
  username: string;
  isBot: boolean;
  roles: DisplayName[];
}

export interface Member extends Person {
  /** Such as "owner", or what the bot is playing. */
  note?: string;
  /** Role names. */
  addableRoles: string[];
  removableRoles: string[];
  pending: boolean;
}

export interface ChannelView {
  id: string;
  name: string;
  kind: 'text' | 'thread' | 'voice' | 'category' | 'dm';
  unread?: boolean;
  /** Who is in a voice channel. */
  occupants: Person[];
}

export interface Message {
  id: string;
  author: Person;
  time: number;
  content: string;
  embeds: APIEmbed[];
  components: APIMessageTopLevelComponent[];
  /** What each menu offers, by custom ID. */
  choices: Record<string, Choice[]>;
  files: Attachment[];
  stickers: string[];
  reactions: { emoji: string; by: string[]; mine: boolean }[];
  poll?: Poll;
  replyTo?: { author: Person; content: string };
  usedBy?: { person: Person; command: string };
  forwarded?: Message;
  /** For one's own message: its text as it would be typed. */
  typed?: string;
  edited: boolean;
  pinned: boolean;
  private: boolean;
  thinking: boolean;
  mentionsMe: boolean;
}

export interface Attachment {
  name: string;
  size: number;
  url: string;
  /** The attachment's path on this server, if its bytes are cached. */
  path?: string;
  isImage: boolean;
  /** An embed or a component shows it, so it is not listed again. */
  isInline: boolean;
}

export interface Poll {
  question: string;
  answers: { id: number; text: string; emoji?: string; votes: number; mine: boolean }[];
  multiple: boolean;
  endsAt: number;
  ended: boolean;
}

export interface Choice {
  label: string;
  value: string;
  description?: string;
  emoji?: string;
  chosen: boolean;
}

export interface Form {
  /** Distinguishes a form from the previous one, even if they look alike. */
  id: number;
  title: string;
  parts: (Field | { kind: 'words'; content: string })[];
}

export interface Field {
  kind: 'text' | 'paragraph' | 'menu' | 'files' | 'radio' | 'checkboxes' | 'checkbox';
  customId: string;
  label: string;
  description?: string;
  placeholder?: string;
  required: boolean;
  value: string | string[] | boolean;
  choices: Choice[];
  /** The number of characters for text; otherwise of choices or files. */
  min?: number;
  max?: number;
}

/** A line of the panel. */
export interface LogEntry {
  id: number;
  kind: 'post' | 'did' | 'info' | 'log' | 'note' | 'rejected' | 'failure';
  text: string;
}

export interface Suggestions {
  /** The end of the line, which a suggestion's text replaces. */
  typed: string;
  items: { text: string; description: string }[];
}

export interface EncodedFile {
  name: string;
  base64: string;
}

export type FormValues = Record<string, string | string[] | boolean | EncodedFile[]>;

/** The actions that the page can post. `message`, `person` and `place` (a channel) are IDs. */
export interface Actions {
  enter(input: { line: string; replyTo?: string; files?: EncodedFile[] }): void;
  suggest(input: { line: string }): Suggestions;
  go(input: { place: string }): void;
  showOlder(input: object): void;
  edit(input: { message: string; line: string }): void;
  delete(input: { message: string }): void;
  /** Dismisses an ephemeral message. */
  hide(input: { message: string }): void;
  click(input: { message: string; customId: string }): void;
  choose(input: { message: string; customId: string; values: string[] }): void;
  react(input: { message: string; emoji: string; on: boolean }): void;
  vote(input: { message: string; answers: number[] }): void;
  rightClick(input: { name: string; message?: string; person?: string }): void;
  submit(input: { values: FormValues }): void;
  dismiss(input: object): void;
}

/** An action's return value, or the reason why it was refused. */
export type ActionResult<Result> = { result: Result; refusal?: undefined } | { result?: undefined; refusal: string };
