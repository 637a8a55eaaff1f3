// The first answer to an interaction, and the edits and follow-ups that its token allows after that.
import {
  InteractionResponseType as Answer,
  RESTJSONErrorCodes as Code,
  InteractionType,
  MessageFlags,
  MessageType,
} from 'discord.js';
import { remember } from '../by-id';
import { numberComponents } from '../components';
import type { SimulatedDiscord } from '../discord';
import type { Upload } from '../files';
import type { OpenForm } from '../forms';
import { type Interaction, isLate } from '../interaction';
import { choicesRule } from '../limits/commands';
import { checkForm } from '../limits/forms';
import type { Post } from '../post';
import { newPost } from '../post';
import { demand, found, notSimulated, refuseUnless } from '../rules';
import type { Routes } from './route';
import { type Draft, erase, write } from './write';

function newAnswer({ world }: SimulatedDiscord, interaction: Interaction, { flags }: Draft): Post {
  const { id, type, user, name, commandType, channel, source } = interaction;
  found(world.channels.get(channel.id), Code.UnknownChannel, 'Channel');
  const hidden = (flags ?? 0) & MessageFlags.Ephemeral && {
    private: true,
    viewer: user,
    flags: MessageFlags.Ephemeral,
  };
  const message_reference = { type: 0, message_id: source?.id, channel_id: channel.id, guild_id: channel.guild_id };
  const extra = source && { type: MessageType.Reply, message_reference };
  return { ...newPost(world.bot, channel), ...hidden, extra, usedBy: { id, type, user, name, commandType } };
}

function clicked({ source }: Interaction): Post {
  demand(source, 'only a click, or a form that a click opened, can update a message.');
  return source;
}

const stillThere = (discord: SimulatedDiscord, post?: Post): Post =>
  found(discord.posts.get(post?.id ?? ''), Code.UnknownMessage, 'Message');

/** Each kind of first answer. It gives the message that `@original` then stands for. */
type Respond = (discord: SimulatedDiscord, interaction: Interaction, data: Draft, files: Upload[]) => Post | undefined;

const ANSWERS: Partial<Record<Answer, Respond>> = {
  [Answer.ChannelMessageWithSource](discord, interaction, data, files) {
    const post = newAnswer(discord, interaction, data);
    write(discord, post, data, files);
    return post;
  },

  [Answer.DeferredChannelMessageWithSource](discord, interaction, data) {
    const post = remember(discord.posts, { ...newAnswer(discord, interaction, data), thinking: true });
    discord.emit('activity', { kind: 'thinking', post });
    discord.emit('change');
    return post;
  },

  [Answer.DeferredMessageUpdate]: (_, interaction) => clicked(interaction),

  [Answer.UpdateMessage](discord, interaction, data, files) {
    const post = stillThere(discord, clicked(interaction));
    write(discord, post, data, files);
    return post;
  },

  [Answer.ApplicationCommandAutocompleteResult](_, interaction, data) {
    const { choices = [] } = Object(data);
    choicesRule(choices, 'choices');
    interaction.choices = choices;
    return undefined;
  },

  [Answer.Modal](discord, { type, user, channel, source }, data) {
    demand(type !== InteractionType.ModalSubmit, 'a form cannot be the answer to a form.');
    const form: OpenForm = { user, channel, source, data: Object(data) };
    checkForm(form.data);
    numberComponents(form.data.components);
    discord.forms.set(user.id, form);
    discord.emit('activity', { kind: 'form', user, form });
    discord.emit('change');
    return undefined;
  },
};

function holderOf(discord: SimulatedDiscord, token: string): Interaction {
  const interaction = discord.interactions.get(token);
  const isLive = interaction?.acknowledged && interaction.type !== InteractionType.ApplicationCommandAutocomplete;
  const holder = found(isLive && interaction, Code.UnknownWebhook, 'Webhook');
  const problem = 'Invalid Webhook Token: an interaction can be answered for 15 minutes.';
  refuseUnless(Date.now() < holder.tokenExpiresAt, Code.InvalidWebhookToken, problem, 401);
  return holder;
}

/** A token reaches only the messages of its own interaction. */
function answerOf(discord: SimulatedDiscord, token: string, id: string): Post {
  const { original } = holderOf(discord, token);
  const post = id === '@original' ? original : discord.posts.get(id);
  return stillThere(discord, post === original || post?.usedBy?.id === token ? post : undefined);
}

export const interactionRoutes: Routes = {
  'POST /interactions/*/*/callback'(discord, { body, files, query }, id) {
    const { type, data } = body as { type: Answer; data?: Draft };
    const interaction = found(discord.interactions.get(id), Code.UnknownInteraction, 'interaction');
    const again = 'Interaction has already been acknowledged.';
    refuseUnless(!interaction.acknowledged, Code.InteractionHasAlreadyBeenAcknowledged, again);
    found(!isLate(interaction), Code.UnknownInteraction, 'interaction: the first answer must come within 3 seconds.');
    const suggests = type === Answer.ApplicationCommandAutocompleteResult;
    const asks = interaction.type === InteractionType.ApplicationCommandAutocomplete;
    demand(suggests === asks, 'autocomplete is answered with choices, and nothing else is.');
    const respond = ANSWERS[type];
    if (!respond) throw notSimulated('Activities or premium answers');

    const original = respond(discord, interaction, data ?? {}, files);
    Object.assign(interaction, { acknowledged: true, original });
    if (query.get('with_response') !== 'true') return undefined;
    const about = original && {
      response_message_id: original.id,
      response_message_loading: Boolean(original.thinking),
      response_message_ephemeral: original.private,
    };
    const resource = { type, message: original && discord.toMessage(original) };
    return { interaction: { id, type: interaction.type, ...about }, resource };
  },

  'POST /webhooks/*/*'(discord, { body, files }, application, token) {
    if (application !== discord.world.bot.id) throw notSimulated('webhooks');
    const interaction = holderOf(discord, token);
    const { original } = interaction;
    // The first follow-up after a defer fills the placeholder, and is as private as that is.
    const fills = original?.thinking && discord.posts.has(original.id);
    return write(discord, fills ? original : newAnswer(discord, interaction, body as Draft), body as Draft, files);
  },

  'GET /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    discord.toMessage(answerOf(discord, token, id)),
  'PATCH /webhooks/*/*/messages/*': (discord, { body, files }, _, token, id) =>
    write(discord, answerOf(discord, token, id), body as Draft, files),
  'DELETE /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    erase(discord, answerOf(discord, token, id)),
};
