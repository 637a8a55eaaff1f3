// Builds the View: everything that the current user sees of the simulation.
import { ApplicationCommandType, ChannelType } from 'discord.js';
import { describePresence } from '../discord/gateway';
import { localizedText } from '../discord/locales';
import { isTimedOut, memberOf, sendPermissionFor } from '../discord/permissions';
import { voiceMembersIn } from '../discord/voice';
import type { Channel, Server, User } from '../discord/world';
import { exampleCommands } from '../simulation/hints';
import { rolesToChange } from '../simulation/place';
import { visibleTo } from '../simulation/visible-commands';
import type { PageState } from './page-state';
import type { ChannelView, DisplayName, Member, View } from './protocol';
import { toFormView, toMessageView, toPersonView } from './view-parts';

const KINDS: Partial<Record<ChannelType, ChannelView['kind']>> = {
  [ChannelType.GuildVoice]: 'voice',
  [ChannelType.GuildStageVoice]: 'voice',
  [ChannelType.GuildCategory]: 'category',
  [ChannelType.PublicThread]: 'thread',
  [ChannelType.PrivateThread]: 'thread',
  [ChannelType.AnnouncementThread]: 'thread',
  [ChannelType.DM]: 'dm',
};

export async function buildView(state: PageState): Promise<View> {
  const { discord, client } = state.simulation;
  const { world } = discord;
  const prefixes = await client.prefixes.of(state.locate().channel.guild_id);
  // Located again, since the user may have switched channels during the await.
  const { user, channel } = state.locate();
  const server = world.serverOf(channel);
  const viewer = { discord, user, channel, server };

  const posts = [...discord.posts.values()].filter((post) => discord.canSee(user, post) && !state.dismissed.has(post));
  const newest = new Map(posts.map((post) => [post.channel.id, post.id]));
  const here = posts.filter((post) => post.channel === channel);
  const occupantsOf = (each: Channel) => {
    const channelServer = world.serverOf(each);
    return channelServer?.voice.size
      ? voiceMembersIn(channelServer, each).map((it) => toPersonView(it.user, { ...viewer, server: channelServer }))
      : [];
  };
  const toChannelView = (each: Channel): ChannelView => ({
    id: each.id,
    name: each.recipients ? world.bot.username : each.name,
    kind: KINDS[each.type] ?? 'text',
    unread: BigInt(newest.get(each.id) ?? 0) > BigInt(state.lastSeen.get(each.id) ?? 0),
    occupants: occupantsOf(each),
  });
  state.lastSeen.set(channel.id, newest.get(channel.id) ?? '0');

  const noteOn = (person: User) => {
    if (person === world.bot) return describePresence(discord.presence);
    if (isTimedOut(memberOf(server, person.id))) return 'timed out';
    if (memberOf(server, person.id)?.pending) return 'has not accepted the rules';
    return person.id === server?.owner_id ? 'owns the server' : undefined;
  };
  const toMemberView = (person: User): Member => {
    const roles = (give: boolean) => (server ? rolesToChange(server, person, give).map(({ name }) => name) : []);
    const pending = Boolean(memberOf(server, person.id)?.pending);
    return {
      ...toPersonView(person, viewer),
      note: noteOn(person),
      addableRoles: roles(true),
      removableRoles: roles(false),
      pending,
    };
  };
  const { person: me } = state.session;
  const form = discord.forms.get(user.id);
  return {
    now: Date.now(),
    me: toPersonView(user, viewer),
    bot: toPersonView(world.bot, viewer),
    here: {
      ...toChannelView(channel),
      topic: channel.topic ?? undefined,
      canSend: world.can(user, channel, sendPermissionFor(channel)),
    },
    servers: [
      ...world.servers
        .filter((each) => memberOf(each, user.id))
        .map((each) => ({
          name: each.name,
          channels: sortChannels(each)
            .filter((one) => world.canView(user, one))
            .map(toChannelView),
        })),
      { name: 'Direct messages', channels: [toChannelView(world.dmWith(user))] },
    ],
    people: (server?.members.map((member) => member.user) ?? world.users)
      .toSorted((a, b) => Number(a.bot) - Number(b.bot))
      .map(toMemberView),
    voice: world.servers.find(({ voice }) => voice.has(user.id))?.voice.get(user.id)?.id,
    language: me.locale,
    names: Object.fromEntries<DisplayName>([
      ...world.users.map((each): [string, DisplayName] => [each.id, { name: toPersonView(each, viewer).name }]),
      ...(server?.roles ?? []).map(({ id, name, colors }): [string, DisplayName] => [
        id,
        { name, color: colors.primary_color },
      ]),
      ...[...world.channels.values()].map(({ id, name }): [string, DisplayName] => [id, { name }]),
    ]),
    messages: here.slice(-state.messagesShown).map((post) => toMessageView(post, viewer)),
    older: Math.max(0, here.length - state.messagesShown),
    botTypingUntil: discord.typing?.channel === channel ? discord.typing.until : undefined,
    form: form && toFormView(form, viewer),
    contextMenuCommands: visibleTo(me, true).map((command) => ({
      name: localizedText(command, me.locale),
      on: command.type === ApplicationCommandType.Message ? 'message' : 'person',
    })),
    prefix: prefixes.list[0],
    examples: exampleCommands(client),
    log: state.entries,
  };
}

/** Channels without a category come first, then each category with its channels. A thread follows its parent. */
function sortChannels({ channels }: Server): Channel[] {
  const rank = ({ type }: Channel) => ['voice', 'category'].indexOf(KINDS[type] ?? '');
  const childrenOf = (parent?: Channel): Channel[] =>
    channels
      .filter(({ parent_id }) => (parent_id ?? undefined) === parent?.id)
      .sort((a, b) => rank(a) - rank(b) || (a.position ?? 0) - (b.position ?? 0))
      .flatMap((channel) => [channel, ...childrenOf(channel)]);
  return childrenOf();
}
