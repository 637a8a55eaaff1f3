// Routes for an interaction's initial response, and for the edits and follow-ups made with its webhook token.
import {
  RESTJSONErrorCodes as Code,
  InteractionType,
  MessageFlags,
  MessageType,
  InteractionResponseType as ResponseType,
} from 'discord.js';
import { assertFormBody, assertRequest, notSimulated, orNotFound } from '../api-errors';
import { addBounded } from '../collections';
import { assignComponentIds } from '../components';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import { type Interaction, missedResponseDeadline } from '../interaction';
import type { OpenModal } from '../modals';
import { newPost, type Post } from '../post';
import { choicesSchema } from '../validation/commands';
import { validateModal } from '../validation/modals';
import type { Routes } from './route';
import { deleteMessages, type MessageBody, writeMessage } from './write';

function newResponse({ world }: SimulatedDiscord, interaction: Interaction, { flags }: MessageBody): Post {
  const { id, type, user, name, commandType, channel, source } = interaction;
  orNotFound(world.channels.get(channel.id), Code.UnknownChannel, 'Channel');
  const ephemeral = (flags ?? 0) & MessageFlags.Ephemeral && {
    private: true,
    viewer: user,
    flags: MessageFlags.Ephemeral,
  };
  const message_reference = { type: 0, message_id: source?.id, channel_id: channel.id, guild_id: channel.guild_id };
  const extra = source && { type: MessageType.Reply, message_reference };
  return { ...newPost(world.bot, channel), ...ephemeral, extra, usedBy: { id, type, user, name, commandType } };
}

function getSourceMessage({ source }: Interaction): Post {
  assertFormBody(source, 'only a click, or a form that a click opened, can update a message.');
  return source;
}

const getExistingPost = (discord: SimulatedDiscord, post?: Post): Post =>
  orNotFound(discord.posts.get(post?.id ?? ''), Code.UnknownMessage, 'Message');

/** Handles one type of initial response. Returns the message that `@original` then refers to. */
type CallbackHandler = (
  discord: SimulatedDiscord,
  interaction: Interaction,
  data: MessageBody,
  files: Upload[],
) => Post | undefined;

const CALLBACK_HANDLERS: Partial<Record<ResponseType, CallbackHandler>> = {
  [ResponseType.ChannelMessageWithSource](discord, interaction, data, files) {
    const post = newResponse(discord, interaction, data);
    writeMessage(discord, post, data, files);
    return post;
  },

  [ResponseType.DeferredChannelMessageWithSource](discord, interaction, data) {
    const post = addBounded(discord.posts, { ...newResponse(discord, interaction, data), thinking: true });
    discord.emit('activity', { kind: 'thinking', post });
    discord.emit('change');
    return post;
  },

  [ResponseType.DeferredMessageUpdate]: (_, interaction) => getSourceMessage(interaction),

  [ResponseType.UpdateMessage](discord, interaction, data, files) {
    const post = getExistingPost(discord, getSourceMessage(interaction));
    writeMessage(discord, post, data, files);
    return post;
  },

  [ResponseType.ApplicationCommandAutocompleteResult](_, interaction, data) {
    const { choices = [] } = data as Pick<Interaction, 'choices'>;
    choicesSchema(choices, 'choices');
    interaction.choices = choices;
    return undefined;
  },

  [ResponseType.Modal](discord, { type, user, channel, source }, data) {
    assertFormBody(type !== InteractionType.ModalSubmit, 'a form cannot be the answer to a form.');
    const form: OpenModal = { user, channel, source, data: data as OpenModal['data'] };
    validateModal(form.data);
    assignComponentIds(form.data.components);
    discord.forms.set(user.id, form);
    discord.emit('activity', { kind: 'form', user, form });
    discord.emit('change');
    return undefined;
  },
};

function getInteractionByToken(discord: SimulatedDiscord, token: string): Interaction {
  const interaction = discord.interactions.get(token);
  const isLive = interaction?.acknowledged && interaction.type !== InteractionType.ApplicationCommandAutocomplete;
  const live = orNotFound(isLive && interaction, Code.UnknownWebhook, 'Webhook');
  const problem = 'Invalid Webhook Token: an interaction can be answered for 15 minutes.';
  assertRequest(Date.now() < live.tokenExpiresAt, Code.InvalidWebhookToken, problem, 401);
  return live;
}

/** A token reaches only the messages of its own interaction. */
function getWebhookMessage(discord: SimulatedDiscord, token: string, id: string): Post {
  const { original } = getInteractionByToken(discord, token);
  const post = id === '@original' ? original : discord.posts.get(id);
  return getExistingPost(discord, post === original || post?.usedBy?.id === token ? post : undefined);
}

export const interactionRoutes: Routes = {
  'POST /interactions/*/*/callback'(discord, { body, files, query }, id) {
    const { type, data } = body as { type: ResponseType; data?: MessageBody };
    const interaction = orNotFound(discord.interactions.get(id), Code.UnknownInteraction, 'interaction');
    const problem = 'Interaction has already been acknowledged.';
    assertRequest(!interaction.acknowledged, Code.InteractionHasAlreadyBeenAcknowledged, problem);
    orNotFound(
      !missedResponseDeadline(interaction),
      Code.UnknownInteraction,
      'interaction: the first answer must come within 3 seconds.',
    );
    const isAutocompleteResult = type === ResponseType.ApplicationCommandAutocompleteResult;
    const isAutocomplete = interaction.type === InteractionType.ApplicationCommandAutocomplete;
    assertFormBody(
      isAutocompleteResult === isAutocomplete,
      'autocomplete is answered with choices, and nothing else is.',
    );
    const respond = CALLBACK_HANDLERS[type];
    if (!respond) throw notSimulated('Activities or premium answers');

    const original = respond(discord, interaction, data ?? {}, files);
    Object.assign(interaction, { acknowledged: true, original });
    if (query.get('with_response') !== 'true') return undefined;
    const responseFields = original && {
      response_message_id: original.id,
      response_message_loading: Boolean(original.thinking),
      response_message_ephemeral: original.private,
    };
    const resource = { type, message: original && discord.toMessage(original) };
    return { interaction: { id, type: interaction.type, ...responseFields }, resource };
  },

  'POST /webhooks/*/*'(discord, { body, files }, application, token) {
    if (application !== discord.world.bot.id) throw notSimulated('webhooks');
    const interaction = getInteractionByToken(discord, token);
    const { original } = interaction;
    // The first follow-up after a defer fills the placeholder, and is ephemeral only if the placeholder is.
    const fillsPlaceholder = original?.thinking && discord.posts.has(original.id);
    return writeMessage(
      discord,
      fillsPlaceholder ? original : newResponse(discord, interaction, body as MessageBody),
      body as MessageBody,
      files,
    );
  },

  'GET /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    discord.toMessage(getWebhookMessage(discord, token, id)),
  'PATCH /webhooks/*/*/messages/*': (discord, { body, files }, _, token, id) =>
    writeMessage(discord, getWebhookMessage(discord, token, id), body as MessageBody, files),
  'DELETE /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    deleteMessages(discord, getWebhookMessage(discord, token, id)),
};
