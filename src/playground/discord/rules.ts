// What Discord rejects in the body of a request.
import type { APIActionRowComponent, APIComponentInMessageActionRow, APIEmbed } from 'discord.js';

/** Discord's answer to a request that it will not carry out. */
export class Rejection extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function demand(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new Rejection(400, 50035, `Invalid Form Body: ${problem}`);
}

export function found<Item>(item: Item | undefined | false, code: number, what: string): Item {
  if (!item) throw new Rejection(404, code, `Unknown ${what}`);
  return item;
}

export function notSimulated(what: string): Rejection {
  return new Rejection(400, 0, `The playground does not simulate ${what}. Try that on a real server.`);
}

export interface Content {
  content: string;
  embeds: APIEmbed[];
  components: APIActionRowComponent<APIComponentInMessageActionRow>[];
  attachments: { id: string; filename: string; size: number; url: string }[];
}

const length = (text = ''): number => [...text].length;

export function checkContent({ content, embeds, components, attachments }: Content): void {
  if (!content.trim() && embeds.length + components.length + attachments.length === 0) {
    throw new Rejection(400, 50006, 'Cannot send an empty message');
  }
  demand(length(content) <= 2000, 'content must be 2000 or fewer in length.');
  demand(embeds.length <= 10 && attachments.length <= 10, 'a message takes 10 embeds and 10 files at most.');
  if (attachments.some(({ size }) => size > 10 * 2 ** 20)) throw new Rejection(413, 40005, 'Request entity too large');

  let total = 0;
  for (const { title, description, author, footer, fields = [], image, thumbnail } of embeds) {
    const limits: [string, string | undefined, number][] = [
      ['title', title, 256],
      ['description', description, 4096],
      ['author', author?.name, 256],
      ['footer', footer?.text, 2048],
    ];
    for (const { name, value } of fields) limits.push(['field name', name, 256], ['field value', value, 1024]);
    for (const [part, text, limit] of limits) {
      demand(length(text) <= limit, `an embed's ${part} must be ${limit} or fewer in length.`);
      total += length(text);
    }
    demand(fields.length <= 25, 'an embed takes 25 fields at most.');
    demand(image || thumbnail || limits.some(([, text]) => text), 'an embed cannot be empty.');
  }
  demand(total <= 6000, "a message's embeds must be 6000 or fewer in length together.");

  if (components.some((row) => row.type !== 1)) throw notSimulated('components outside an action row');
  demand(
    components.length <= 5 && components.every((row) => row.components.length <= 5),
    'a message takes 5 rows of 5 buttons at most.',
  );
  const ids = components
    .flatMap((row) => row.components)
    .flatMap((item) => ('custom_id' in item ? item.custom_id : []));
  demand(new Set(ids).size === ids.length, 'a custom ID cannot be used twice.');
}

export function checkChoices(choices: { name: string; value: unknown }[]): void {
  demand(choices.length <= 25, 'autocomplete takes 25 choices at most.');
  for (const { name, value } of choices) {
    demand(name && length(name) <= 100 && length(String(value)) <= 100, 'a choice must be 1 to 100 in length.');
  }
}

export interface AllowedMentions {
  parse?: string[];
  users?: string[];
  roles?: string[];
}

/** Who a message would notify: 'everyone', and the IDs of roles and users. */
export function pingsOf(
  content: string,
  allowed: AllowedMentions = { parse: ['everyone', 'roles', 'users'] },
): string[] {
  const ids = (pattern: RegExp, kind: 'users' | 'roles') => {
    demand(
      !(allowed.parse?.includes(kind) && allowed[kind]?.length),
      `allowed_mentions cannot both parse and list ${kind}.`,
    );
    const mentioned = [...content.matchAll(pattern)].map(([, id]) => id);
    return mentioned.filter((id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id));
  };
  const everyone = allowed.parse?.includes('everyone') && /@(everyone|here)/.test(content) ? ['everyone'] : [];
  return [...everyone, ...ids(/<@&(\d+)>/g, 'roles'), ...ids(/<@!?(\d+)>/g, 'users')];
}
