import { InteractionResponseType as Response } from 'discord.js';
import type { SlashDefinition } from '../../../handler/features/slash/definitions';
import { type Draft, type Interaction, type Post, remember, type SimulatedDiscord } from '../discord';
import { checkChoices, demand, found, notSimulated, Rejection } from '../rules';
import type { Request, Routes } from './route';

function commandsIn(discord: SimulatedDiscord, _: Request, _application: string, scope = 'global'): SlashDefinition[] {
  return discord.commands.get(scope) ?? [];
}

/** Like Discord, this keeps no field that is false or empty. */
function setCommands(discord: SimulatedDiscord, { body }: Request, _application: string, scope = 'global'): unknown {
  const tidy = (_: string, value: unknown) => (value === false || Object(value).length === 0 ? undefined : value);
  const commands: SlashDefinition[] = JSON.parse(JSON.stringify(body), tidy) ?? [];
  discord.commands.set(scope, commands);
  return commands;
}

function acknowledged(discord: SimulatedDiscord, token: string): Interaction {
  const interaction = discord.interactions.get(token);
  return found(interaction?.acknowledged && interaction, 10015, 'Webhook');
}

function postOf(discord: SimulatedDiscord, token: string, id: string): Post {
  const { original } = acknowledged(discord, token);
  return found(discord.posts.get(id === '@original' ? (original?.id ?? '') : id), 10008, 'Message');
}

export const interactionRoutes: Routes = {
  'GET /applications/*/commands': commandsIn,
  'GET /applications/*/guilds/*/commands': commandsIn,
  'PUT /applications/*/commands': setCommands,
  'PUT /applications/*/guilds/*/commands': setCommands,

  'POST /interactions/*/*/callback'(discord, { body, files, query }, id) {
    const { type, data = {} } = body as { type: Response; data?: Draft & Pick<Interaction, 'choices'> };
    const interaction = found(discord.interactions.get(id), 10062, 'interaction');
    if (interaction.acknowledged) throw new Rejection(400, 40060, 'Interaction has already been acknowledged.');
    found(performance.now() - interaction.startedAt <= 3000, 10062, 'interaction');

    const updates = type === Response.UpdateMessage || type === Response.DeferredMessageUpdate;
    const post = updates ? interaction.source : discord.newPost(discord.world.bot, interaction.channel, data.flags);
    demand(post, 'only a click can update a message.');
    if (type === Response.ApplicationCommandAutocompleteResult) checkChoices(data.choices ?? []);
    else if (type === Response.ChannelMessageWithSource || type === Response.UpdateMessage) {
      discord.write(post, data, files);
    } else if (type === Response.DeferredChannelMessageWithSource) {
      discord.emit('activity', {
        kind: 'thinking',
        post: remember(discord.posts, Object.assign(post, { thinking: true })),
      });
    } else if (!updates) throw notSimulated('modals and activities');

    Object.assign(interaction, { acknowledged: true, original: post, choices: data.choices });
    if (query.get('with_response') !== 'true') return undefined;
    return { interaction: { id, type: 2 }, resource: { type, message: discord.toMessage(post) } };
  },

  'POST /webhooks/*/*'(discord, { body, files }, _, token) {
    const draft = body as Draft;
    const { original, channel } = acknowledged(discord, token);
    // The first follow-up after a defer fills the placeholder, and is as private as that is.
    const fills = original?.thinking && discord.posts.has(original.id);
    return discord.write(fills ? original : discord.newPost(discord.world.bot, channel, draft.flags), draft, files);
  },

  'GET /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    discord.toMessage(postOf(discord, token, id)),
  'PATCH /webhooks/*/*/messages/*': (discord, { body, files }, _, token, id) =>
    discord.write(postOf(discord, token, id), body as Draft, files),
  'DELETE /webhooks/*/*/messages/*': (discord, _, _application, token, id) =>
    discord.remove(postOf(discord, token, id)),
};
