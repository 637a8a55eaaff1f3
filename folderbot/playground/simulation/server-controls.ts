// The controls that change a server's members, their roles and their voice states.
import { InputError } from '../discord/input-error';
import { memberOf } from '../discord/permissions';
import type { Control } from './control';
import { findUser, peopleOf, rolesToChange, type Where } from './place';
import type { Simulation } from './simulation';

const memberCompletions = (present: boolean) => (simulation: Simulation, where: Where) =>
  peopleOf(simulation.discord.world)
    .filter(({ id }) => present === Boolean(memberOf(simulation.serverAt(where), id)))
    .map(({ username }) => username);

/** `:give` or `:take`. */
function roleControl(held: boolean, description: string): Control {
  return {
    usage: '<person> <role>',
    description,
    run({ simulation, where, inform }, text) {
      const [, name, roleName] = text.match(/^(\S+)\s+(.+)/) ?? [];
      if (!roleName) throw new InputError(`Write it like this: ${held ? ':give' : ':take'} <person> <role>`);
      const { user, role } = simulation.setRole(name, roleName, held, where);
      inform(`* ${user.username} ${held ? 'got' : 'lost'} the ${role.name} role`);
    },
    completions(simulation, where, text) {
      const server = simulation.serverAt(where);
      const [, name] = text.match(/^(\S+)\s/) ?? [];
      if (!name) return server.members.map(({ user }) => `${user.username} `);
      return rolesToChange(server, findUser(simulation.discord.world, name), held).map((role) => role.name);
    },
    completedPart: (text) => text.replace(/^\S+\s+/, ''),
  };
}

export const SERVER_CONTROLS: Record<string, Control> = {
  ':voice': {
    usage: '<channel>',
    description: 'join a voice channel, or leave it with off',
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
    completions: (simulation, where) => [
      ...simulation
        .person(where)
        .voiceChannels()
        .map(({ name }) => name),
      'off',
    ],
  },
  ':join': {
    usage: '<person>',
    description: 'a new or former member joins the server',
    run({ simulation, where, inform }, text) {
      const [, name = text, pending] = text.match(/^(\S+)\s+(pending)$/i) ?? [];
      const { username } = simulation.admit(name, { ...where, pending: Boolean(pending) });
      inform(`* ${username} joined${pending ? ', and has yet to :accept the rules' : ''}`);
    },
    completions: memberCompletions(false),
  },
  ':accept': {
    usage: '<person>',
    description: 'accept the rules, after :join dave pending',
    run: ({ simulation, where, inform }, name) =>
      inform(`* ${simulation.acceptRules(name, where).username} accepted the rules`),
    completions: (simulation, where) =>
      simulation.serverAt(where).members.flatMap(({ user, pending }) => (pending ? user.username : [])),
  },
  ':leave': {
    usage: '<person>',
    description: 'someone leaves the server',
    run: ({ simulation, where, inform }, name) => inform(`* ${simulation.seeOff(name, where).username} left`),
    completions: memberCompletions(true),
  },
  ':give': roleControl(true, 'give a role to someone, or to the bot'),
  ':take': roleControl(false, 'take a role away'),
  ':invite': {
    usage: '',
    description: 'add the bot to a new server',
    run({ simulation, inform }) {
      const { name, channels } = simulation.addServer();
      inform(`* ${simulation.discord.world.bot.username} joined ${name}. To go there, type :in ${channels[0].name}`);
    },
  },
};
