// All that passes between the server and the page. The page draws a View and asks for Actions; it decides nothing.
import type { APIEmbed, APIMessageTopLevelComponent } from 'discord.js';

/** Everything that the current person sees, sent whole after each change. */
export interface View {
  /** The simulation's time, which `:wait` moves. */
  now: number;
  me: Person;
  bot: Person;
  here: Place & { topic?: string; mayType: boolean };
  servers: { name: string; places: Place[] }[];
  people: Member[];
  /** The voice channel that the current person is in, by ID. */
  voice?: string;
  /** The locale of the current person's app. */
  language: string;
  /** What each ID of a person, a role or a channel is shown as. */
  names: Record<string, Name>;
  messages: Message[];
  /** How many older messages are left out. */
  older: number;
  botTypesUntil?: number;
  form?: Form;
  rightClicks: { name: string; on: 'message' | 'person' }[];
  prefix: string;
  tries: string[];
  log: Entry[];
}

export interface Name {
  name: string;
  color?: number;
}

export interface Person extends Name {
  id: string;
  username: string;
  isBot: boolean;
  roles: Name[];
}

export interface Member extends Person {
  /** Such as "owner", or what the bot is playing. */
  note?: string;
  /** The names of the roles that they could be given, and of those that they could lose. */
  mayGet: string[];
  mayLose: string[];
  pending: boolean;
}

export interface Place {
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
  files: Attached[];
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

export interface Attached {
  name: string;
  size: number;
  url: string;
  /** Where this server has its bytes, if it has. */
  path?: string;
  isImage: boolean;
  /** An embed or a component shows it, so it is not listed again. */
  placed: boolean;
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
  /** Tells a form from the one before it, even if they look alike. */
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
  /** Characters for text; picks or files otherwise. */
  min?: number;
  max?: number;
}

/** A line of the panel. */
export interface Entry {
  id: number;
  kind: 'post' | 'did' | 'info' | 'log' | 'note' | 'rejected' | 'failure';
  text: string;
}

export interface Suggestions {
  /** The end of the line, which a suggestion's text replaces. */
  typed: string;
  items: { text: string; description: string }[];
}

export interface SentFile {
  name: string;
  base64: string;
}

export type FormValues = Record<string, string | string[] | boolean | SentFile[]>;

/** What the page may ask for. `message`, `person` and `place` are IDs. */
export interface Actions {
  enter(input: { line: string; replyTo?: string; files?: SentFile[] }): void;
  suggest(input: { line: string }): Suggestions;
  go(input: { place: string }): void;
  showOlder(input: object): void;
  edit(input: { message: string; line: string }): void;
  delete(input: { message: string }): void;
  /** Puts away a private message. */
  hide(input: { message: string }): void;
  click(input: { message: string; customId: string }): void;
  choose(input: { message: string; customId: string; values: string[] }): void;
  react(input: { message: string; emoji: string; on: boolean }): void;
  vote(input: { message: string; answers: number[] }): void;
  rightClick(input: { name: string; message?: string; person?: string }): void;
  submit(input: { values: FormValues }): void;
  dismiss(input: object): void;
}

/** An action's outcome: its result, or why the person could not do that. */
export type Outcome<Result> = { result: Result; refusal?: undefined } | { result?: undefined; refusal: string };
