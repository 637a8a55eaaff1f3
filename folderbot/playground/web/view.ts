// What the current person sees of the simulation.
import { ApplicationCommandType, ChannelType } from 'discord.js';
import { describePresence } from '../discord/gateway';
import { shown } from '../discord/locales';
import { isTimedOut, memberOf, toSendIn } from '../discord/permissions';
import { membersIn } from '../discord/voice';
import type { Channel, Server, User } from '../discord/world';
import { examplesOf } from '../simulation/hints';
import { rolesToChange } from '../simulation/place';
import { visibleTo } from '../simulation/visible-commands';
import type { PageState } from './page-state';
import type { Member, Name, Place, View } from './protocol';
import { viewForm, viewMessage, viewPerson } from './view-parts';

const KINDS: Partial<Record<ChannelType, Place['kind']>> = {
  [ChannelType.GuildVoice]: 'voice',
  [ChannelType.GuildStageVoice]: 'voice',
  [ChannelType.GuildCategory]: 'category',
  [ChannelType.PublicThread]: 'thread',
  [ChannelType.PrivateThread]: 'thread',
  [ChannelType.AnnouncementThread]: 'thread',
  [ChannelType.DM]: 'dm',
};

export async function viewOf(state: PageState): Promise<View> {
  const { discord, client } = state.simulation;
  const { world } = discord;
  const prefixes = await client.prefixes.of(state.locate().channel.guild_id);
  // The person may have moved during that wait.
  const { user, channel } = state.locate();
  const server = world.serverOf(channel);
  const scene = { discord, user, channel, server };

  const posts = [...discord.posts.values()].filter((post) => discord.canSee(user, post) && !state.hidden.has(post));
  const newest = new Map(posts.map((post) => [post.channel.id, post.id]));
  const here = posts.filter((post) => post.channel === channel);
  const occupantsOf = (each: Channel) => {
    const home = world.serverOf(each);
    return home?.voice.size ? membersIn(home, each).map((it) => viewPerson(it.user, { ...scene, server: home })) : [];
  };
  const place = (each: Channel): Place => ({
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
  const viewMember = (person: User): Member => {
    const roles = (give: boolean) => (server ? rolesToChange(server, person, give).map(({ name }) => name) : []);
    const pending = Boolean(memberOf(server, person.id)?.pending);
    return { ...viewPerson(person, scene), note: noteOn(person), mayGet: roles(true), mayLose: roles(false), pending };
  };
  const { person: me } = state.session;
  const form = discord.forms.get(user.id);
  return {
    now: Date.now(),
    me: viewPerson(user, scene),
    bot: viewPerson(world.bot, scene),
    here: {
      ...place(channel),
      topic: channel.topic ?? undefined,
      mayType: world.can(user, channel, toSendIn(channel)),
    },
    servers: [
      ...world.servers
        .filter((each) => memberOf(each, user.id))
        .map((each) => ({
          name: each.name,
          places: inOrder(each)
            .filter((one) => world.canView(user, one))
            .map(place),
        })),
      { name: 'Direct messages', places: [place(world.dmWith(user))] },
    ],
    people: (server?.members.map((member) => member.user) ?? world.users)
      .toSorted((a, b) => Number(a.bot) - Number(b.bot))
      .map(viewMember),
    voice: world.servers.find(({ voice }) => voice.has(user.id))?.voice.get(user.id)?.id,
    language: me.locale,
    names: Object.fromEntries<Name>([
      ...world.users.map((each): [string, Name] => [each.id, { name: viewPerson(each, scene).name }]),
      ...(server?.roles ?? []).map(({ id, name, colors }): [string, Name] => [
        id,
        { name, color: colors.primary_color },
      ]),
      ...[...world.channels.values()].map(({ id, name }): [string, Name] => [id, { name }]),
    ]),
    messages: here.slice(-state.messagesShown).map((post) => viewMessage(post, scene)),
    older: Math.max(0, here.length - state.messagesShown),
    botTypesUntil: discord.typing?.channel === channel ? discord.typing.until : undefined,
    form: form && viewForm(form, scene),
    rightClicks: visibleTo(me, true).map((command) => ({
      name: shown(command, me.locale),
      on: command.type === ApplicationCommandType.Message ? 'message' : 'person',
    })),
    prefix: prefixes.list[0],
    tries: examplesOf(client),
    log: state.entries,
  };
}

/** Loose channels come first, then each category with its own. A thread follows its channel. */
function inOrder({ channels }: Server): Channel[] {
  const rank = ({ type }: Channel) => ['voice', 'category'].indexOf(KINDS[type] ?? '');
  const below = (parent?: Channel): Channel[] =>
    channels
      .filter(({ parent_id }) => (parent_id ?? undefined) === parent?.id)
      .sort((a, b) => rank(a) - rank(b) || (a.position ?? 0) - (b.position ?? 0))
      .flatMap((channel) => [channel, ...below(channel)]);
  return below();
}
