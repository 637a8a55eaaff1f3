// The controls that change who is where, and with which roles.
import { InputError } from '../discord/input-error';
import { memberOf } from '../discord/permissions';
import type { Control } from './control';
import { findUser, peopleOf, rolesToChange, type Where } from './place';
import type { Simulation } from './simulation';

const members = (present: boolean) => (simulation: Simulation, where: Where) =>
  peopleOf(simulation.discord.world)
    .filter(({ id }) => present === Boolean(memberOf(simulation.serverAt(where), id)))
    .map(({ username }) => username);

/** `:give` or `:take`. */
function roleControl(held: boolean, does: string): Control {
  return {
    takes: '<person> <role>',
    does,
    run({ simulation, where, inform }, text) {
      const [, name, roleName] = text.match(/^(\S+)\s+(.+)/) ?? [];
      if (!roleName) throw new InputError(`Write it like this: ${held ? ':give' : ':take'} <person> <role>`);
      const { user, role } = simulation.setRole(name, roleName, held, where);
      inform(`* ${user.username} ${held ? 'got' : 'lost'} the ${role.name} role`);
    },
    offers(simulation, where, text) {
      const server = simulation.serverAt(where);
      const [, name] = text.match(/^(\S+)\s/) ?? [];
      if (!name) return server.members.map(({ user }) => `${user.username} `);
      return rolesToChange(server, findUser(simulation.discord.world, name), held).map((role) => role.name);
    },
    lastPart: (text) => text.replace(/^\S+\s+/, ''),
  };
}

export const SERVER_CONTROLS: Record<string, Control> = {
  ':voice': {
    takes: '<channel>',
    does: 'join a voice channel, or leave it with off',
    run({ simulation, person, inform }, name) {
      const channel = person.voice(name.toLowerCase() === 'off' ? null : name);
      inform(
        `* ${person.user.username} ${channel ? `is in the voice channel #${channel.name}` : 'left the voice channel'}`,
      );
      if (!channel || simulation.client.options.intents.has('GuildVoiceStates')) return;
      inform(
        '! The bot is not told. To know who is in voice, it needs "intents": ["GuildVoiceStates"] in config.json.',
      );
    },
    offers: (simulation, where) => [
      ...simulation
        .person(where)
        .voiceChannels()
        .map(({ name }) => name),
      'off',
    ],
  },
  ':join': {
    takes: '<person>',
    does: 'a new or former member joins the server',
    run({ simulation, where, inform }, text) {
      const [, name = text, pending] = text.match(/^(\S+)\s+(pending)$/i) ?? [];
      const { username } = simulation.admit(name, { ...where, pending: Boolean(pending) });
      inform(`* ${username} joined${pending ? ', and has yet to :accept the rules' : ''}`);
    },
    offers: members(false),
  },
  ':accept': {
    takes: '<person>',
    does: 'accept the rules, after :join dave pending',
    run: ({ simulation, where, inform }, name) =>
      inform(`* ${simulation.acceptRules(name, where).username} accepted the rules`),
    offers: (simulation, where) =>
      simulation.serverAt(where).members.flatMap(({ user, pending }) => (pending ? user.username : [])),
  },
  ':leave': {
    takes: '<person>',
    does: 'someone leaves the server',
    run: ({ simulation, where, inform }, name) => inform(`* ${simulation.seeOff(name, where).username} left`),
    offers: members(true),
  },
  ':give': roleControl(true, 'give a role to someone, or to the bot'),
  ':take': roleControl(false, 'take a role away'),
  ':invite': {
    takes: '',
    does: 'add the bot to a new server',
    run({ simulation, inform }) {
      const { name, channels } = simulation.addServer();
      inform(`* ${simulation.discord.world.bot.username} joined ${name}. To go there, type :in ${channels[0].name}`);
    },
  },
};
