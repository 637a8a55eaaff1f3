// Validates messages.
import { type APIEmbed, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertFormBody, assertRequest } from '../api-errors';
import { MAX_FILE_SIZE, MIB } from '../files';
import type { AllowedMentions } from '../pings';
import { type Content, isV2 } from '../post';
import { emoji } from './components';
import {
  allOf,
  array,
  boolean,
  integer,
  isoTimestamp,
  lengthOf,
  object,
  oneOf,
  predicate,
  refine,
  snowflake,
  string,
  url,
} from './schema';

const link = url(2048, 'https', 'http');
const imageUrl = url(2048, 'https', 'http', 'attachment');
/** Discord treats an empty URL as absent. */
const orEmpty =
  (validate: typeof link): typeof link =>
  (value, path) =>
    value === '' || validate(value, path);

function textsOf({ title, description, author, footer, fields }: APIEmbed): (string | undefined)[] {
  return [
    title,
    description,
    author?.name,
    footer?.text,
    ...(fields ?? []).flatMap(({ name, value }) => [name, value]),
  ];
}

const embed = allOf(
  object({
    title: string(0, 256),
    description: string(0, 4096),
    url: orEmpty(link),
    color: integer(0, 0xffffff),
    timestamp: isoTimestamp,
    author: object({ 'name!': string(0, 256), url: orEmpty(link), icon_url: orEmpty(imageUrl) }),
    footer: object({ 'text!': string(0, 2048), icon_url: orEmpty(imageUrl) }),
    image: object({ 'url!': orEmpty(imageUrl) }),
    thumbnail: object({ 'url!': orEmpty(imageUrl) }),
    fields: array(object({ 'name!': string(0, 256), 'value!': string(0, 1024), inline: boolean }), 0, 25),
  }),
  refine<APIEmbed>(
    (it) => it.image?.url || it.thumbnail?.url || textsOf(it).some((part) => part?.trim()),
    'not be empty',
  ),
);

const allowedMentions = allOf(
  object({
    parse: array(oneOf('users', 'roles', 'everyone'), 0, 3),
    users: array(snowflake, 0, 100),
    roles: array(snowflake, 0, 100),
  }),
  refine<AllowedMentions>(
    (it) => !(['users', 'roles'] as const).some((kind) => it.parse?.includes(kind) && it[kind]?.length),
    'not both parse and list users, or roles',
  ),
);

/** The body of a request that makes or changes a message. */
export const messageBodySchema = object({
  content: string(0, 2000),
  embeds: allOf(
    array(embed, 0, 10),
    refine<APIEmbed[]>(
      (embeds) => lengthOf(embeds.flatMap(textsOf).join('')) <= 6000,
      'be 6000 or fewer in length together',
    ),
  ),
  components: predicate(Array.isArray, 'be a list'),
  attachments: array(object({ 'id!': snowflake, description: string(0, 1024) }), 0, 10),
  sticker_ids: array(snowflake, 0, 3),
  allowed_mentions: allowedMentions,
  message_reference: object({ 'message_id!': snowflake }),
  nonce: predicate((value) => String(value).length <= 25, 'be 25 or fewer in length'),
  poll: object({
    'question!': object({ 'text!': string(1, 300) }),
    'answers!': array(object({ 'poll_media!': object({ 'text!': string(1, 55), emoji }) }), 1, 10),
    duration: integer(1, 32 * 24),
    layout_type: oneOf(1),
  }),
});

/** Validates the resulting message, after an edit has been merged into it. */
export function validateContent(message: Content): void {
  const { content, embeds, components, attachments, stickers, poll, forwarded } = message;
  const hasLegacyContent = content.trim() || embeds.length > 0 || stickers.length > 0 || poll;
  const hasOwnContent = hasLegacyContent || components.length > 0 || (attachments.length > 0 && !isV2(message));
  assertFormBody(
    !hasLegacyContent || !isV2(message),
    'with the IsComponentsV2 flag, a message has no content, embeds, stickers or poll.',
  );
  assertRequest(hasOwnContent || forwarded, Code.CannotSendAnEmptyMessage, 'Cannot send an empty message');
  assertFormBody(!hasOwnContent || !forwarded, 'a forward cannot have content of its own.');
  assertFormBody(attachments.length <= 10, 'a message takes 10 files at most.');
  const withinSizeLimit = attachments.every(({ size }) => size <= MAX_FILE_SIZE);
  assertRequest(
    withinSizeLimit,
    Code.RequestEntityTooLarge,
    `Request entity too large: a file takes ${MAX_FILE_SIZE / MIB} MiB at most.`,
    413,
  );
}
