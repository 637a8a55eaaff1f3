// What Discord rejects in a message.
import { type APIEmbed, RESTJSONErrorCodes as Code } from 'discord.js';
import { LARGEST_FILE, MIB } from '../files';
import type { AllowedMentions } from '../pings';
import { type Content, isV2 } from '../post';
import { demand, refuseUnless } from '../rules';
import { emoji } from './components';
import { all, also, holds, lengthOf, list, oneOf, shape, snowflake, text, time, url, whole, yesOrNo } from './shape';

const link = url(2048, 'https', 'http');
const picture = url(2048, 'https', 'http', 'attachment');
/** Discord takes an empty link for none. */
const orEmpty =
  (rule: typeof link): typeof link =>
  (value, place) =>
    value === '' || rule(value, place);

function textsOf({ title, description, author, footer, fields }: APIEmbed): (string | undefined)[] {
  return [
    title,
    description,
    author?.name,
    footer?.text,
    ...(fields ?? []).flatMap(({ name, value }) => [name, value]),
  ];
}

const embed = all(
  shape({
    title: text(0, 256),
    description: text(0, 4096),
    url: orEmpty(link),
    color: whole(0, 0xffffff),
    timestamp: time,
    author: shape({ 'name!': text(0, 256), url: orEmpty(link), icon_url: orEmpty(picture) }),
    footer: shape({ 'text!': text(0, 2048), icon_url: orEmpty(picture) }),
    image: shape({ 'url!': orEmpty(picture) }),
    thumbnail: shape({ 'url!': orEmpty(picture) }),
    fields: list(shape({ 'name!': text(0, 256), 'value!': text(0, 1024), inline: yesOrNo }), 0, 25),
  }),
  also<APIEmbed>(
    (it) => it.image?.url || it.thumbnail?.url || textsOf(it).some((part) => part?.trim()),
    'not be empty',
  ),
);

const allowedMentions = all(
  shape({
    parse: list(oneOf('users', 'roles', 'everyone'), 0, 3),
    users: list(snowflake, 0, 100),
    roles: list(snowflake, 0, 100),
  }),
  also<AllowedMentions>(
    (it) => !(['users', 'roles'] as const).some((kind) => it.parse?.includes(kind) && it[kind]?.length),
    'not both parse and list users, or roles',
  ),
);

/** The body of a request that makes or changes a message. */
export const draftRule = shape({
  content: text(0, 2000),
  embeds: all(
    list(embed, 0, 10),
    also<APIEmbed[]>(
      (embeds) => lengthOf(embeds.flatMap(textsOf).join('')) <= 6000,
      'be 6000 or fewer in length together',
    ),
  ),
  components: holds(Array.isArray, 'be a list'),
  attachments: list(shape({ 'id!': snowflake, description: text(0, 1024) }), 0, 10),
  sticker_ids: list(snowflake, 0, 3),
  allowed_mentions: allowedMentions,
  message_reference: shape({ 'message_id!': snowflake }),
  nonce: holds((value) => String(value).length <= 25, 'be 25 or fewer in length'),
  poll: shape({
    'question!': shape({ 'text!': text(1, 300) }),
    'answers!': list(shape({ 'poll_media!': shape({ 'text!': text(1, 55), emoji }) }), 1, 10),
    duration: whole(1, 32 * 24),
    layout_type: oneOf(1),
  }),
});

/** What must hold of the whole message, once an edit is laid over it. */
export function checkContent(message: Content): void {
  const { content, embeds, components, attachments, stickers, poll, forwarded } = message;
  const classic = content.trim() || embeds.length > 0 || stickers.length > 0 || poll;
  const own = classic || components.length > 0 || (attachments.length > 0 && !isV2(message));
  demand(
    !classic || !isV2(message),
    'with the IsComponentsV2 flag, a message has no content, embeds, stickers or poll.',
  );
  refuseUnless(own || forwarded, Code.CannotSendAnEmptyMessage, 'Cannot send an empty message');
  demand(!own || !forwarded, 'a forward cannot have content of its own.');
  demand(attachments.length <= 10, 'a message takes 10 files at most.');
  const fit = attachments.every(({ size }) => size <= LARGEST_FILE);
  refuseUnless(
    fit,
    Code.RequestEntityTooLarge,
    `Request entity too large: a file takes ${LARGEST_FILE / MIB} MiB at most.`,
    413,
  );
}
