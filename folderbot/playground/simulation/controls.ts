// What the playground itself understands. Every other line goes to the bot.
import { reasonOf } from '../../handler/basics/log';
import { SetupError } from '../../handler/basics/report';
import { InputError } from '../discord/input-error';
import { LOCALES, shown, toLocale } from '../discord/locales';
import { memberOf } from '../discord/permissions';
import { describeWorld } from './describe-world';
import { drawReactions, showPost } from './draw-post';
import { toMilliseconds } from './duration';
import { labelOf, lastLabel } from './labels';
import type { Person } from './person';
import { findUser, peopleOf, rolesToChange, type Where } from './place';
import type { Repeats } from './repeats';
import type { Simulation } from './simulation';
import { pathsBeside, toUpload } from './uploads';
import { visibleTo } from './visible-commands';

/** What a control works with. */
export interface Seat {
  readonly simulation: Simulation;
  readonly person: Person;
  readonly repeats: Repeats;
  where: Where;
  finished: boolean;
  moveTo(where: Where): void;
  /** Sets the language of this person's app, which they keep. */
  speak(locale: string): void;
  /** Sends a chat line that replies to the newest message. */
  reply(line: string): void;
  inform(text: string): void;
}

interface Control {
  /** What must follow its name, if anything. */
  takes: string;
  does: string;
  /** Lines that are typed while its promise is pending wait for it. */
  run(seat: Seat, text: string): unknown;
  /** What Tab offers after its name. */
  offers?(simulation: Simulation, where: Where, text: string): string[];
  /** The end of the text that an offer completes, if not all of it. */
  lastPart?(text: string): string;
}

const everyone = ({ discord }: Simulation) => peopleOf(discord.world).map(({ username }) => username);
const members = (present: boolean) => (simulation: Simulation, where: Where) => {
  const server = simulation.serverAt(where);
  return everyone(simulation).filter(
    (name) => present === Boolean(memberOf(server, simulation.discord.world.user(name).id)),
  );
};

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

export const CONTROLS: Record<string, Control> = {
  ':as': {
    takes: '<person>',
    does: 'be someone else',
    run: (seat, name) => seat.moveTo({ as: name }),
    offers: everyone,
  },
  ':in': {
    takes: '<channel>',
    does: 'go to another channel, or to dm',
    run: (seat, name) => seat.moveTo({ in: name }),
    offers: ({ discord }) => [
      ...discord.world.servers.flatMap(({ channels }) => channels.map(({ name }) => name)),
      'dm',
    ],
  },
  ':language': {
    takes: '<code>',
    does: 'set the language of your Discord app: es, pt-BR',
    run(seat, language) {
      const locale = toLocale(language);
      seat.speak(locale);
      seat.inform(
        `* ${seat.where.as}'s Discord is in ${locale}. Slash commands and clicks tell the bot so; chat does not.`,
      );
    },
    offers: () => LOCALES.toSorted(),
  },
  ':who': {
    takes: '',
    does: 'list the people, their roles and the channels',
    run: ({ simulation, where, inform }) => inform(describeWorld(simulation.discord.world, simulation.serverAt(where))),
  },
  ':reply': { takes: '<text>', does: 'reply to the newest message', run: (seat, text) => seat.reply(text) },
  ':edit': { takes: '<text>', does: 'edit your last message', run: ({ person }, text) => person.edit(text) },
  ':delete': { takes: '', does: 'delete your last message', run: ({ person }) => person.delete() },
  ':attach': {
    takes: '<file>',
    does: 'attach a file, real or made up, to your next message',
    run({ simulation, where, inform }, path) {
      const { name, size, data } = toUpload(path, simulation.uploadFolder);
      where.files = [...(where.files ?? []), path];
      if (data) inform(`* ${name} (${size.toLocaleString('en')} bytes) goes with your next message`);
    },
    offers: ({ uploadFolder }, _, text) => pathsBeside(text, uploadFolder),
  },
  ':click': {
    takes: '<label>',
    does: 'click a button',
    run: ({ person }, label) => person.click(label),
    offers: (simulation, where) =>
      simulation
        .person(where)
        .buttons()
        .map(({ button }) => labelOf(button))
        .reverse(),
  },
  ':choose': {
    takes: '<labels>',
    does: 'pick from the newest menu: Red, Blue',
    run({ person, inform }, labels) {
      if (!person.choose(labels)) inform('* That was picked already, so the bot is not told');
    },
    offers: (simulation, where) =>
      simulation
        .person(where)
        .menus()
        .flatMap(({ choices }) => choices.map(({ label }) => label)),
    lastPart: lastLabel,
  },
  ':cancel': { takes: '', does: 'close a form without sending it', run: ({ person }) => person.closeForm() },
  ':rightclick': {
    takes: '<name>',
    does: 'use that command on the newest message, or add @bob',
    run({ person }, text) {
      const [, name = text, target] = text.match(/^(.+?)\s+@(\S+)$/) ?? [];
      person.rightClick(name, target);
    },
    offers(simulation, where) {
      const person = simulation.person(where);
      return visibleTo(person, true).map((command) => shown(command, person.locale));
    },
  },
  ':react': {
    takes: '<emoji>',
    does: 'react to the newest message',
    run({ person, inform }, emoji) {
      const post = person.react(emoji);
      inform(`* Reactions to ${post.author.username}'s message: ${drawReactions(post)}`);
    },
  },
  ':unreact': {
    takes: '<emoji>',
    does: 'take that reaction back',
    run({ person, inform }, emoji) {
      const post = person.unreact(emoji);
      inform(`* Reactions to ${post.author.username}'s message: ${drawReactions(post) || 'none'}`);
    },
  },
  ':vote': {
    takes: '<answers>',
    does: 'vote in the newest poll',
    run: ({ person, inform }, labels) =>
      inform(showPost(person.vote(labels), person.discord.world).replace(/^/gm, '  ')),
    offers: (simulation, where) =>
      simulation
        .person(where)
        .poll()
        ?.answers.map(({ label }) => label) ?? [],
    lastPart: lastLabel,
  },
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
  ':wait': {
    takes: '<time>',
    does: 'let time pass at once: 30s, 5m, 1d',
    async run({ simulation, repeats, inform }, time) {
      const repeated = await repeats.during(() => simulation.passTime(toMilliseconds(time)));
      for (const sentence of repeated) inform(`* ${sentence}`);
      inform(`* ${time} passed`);
    },
  },
  ':restart': {
    takes: '',
    does: 'start the bot afresh; its store and the chat stay',
    async run({ simulation, inform }) {
      await simulation.startAgain().catch((error) => {
        if (!(error instanceof SetupError)) throw error;
        throw new InputError(`The bot would not start, so the old one keeps running.\n\n${reasonOf(error)}`);
      });
      inform(`* ${simulation.discord.world.bot.username} restarted`);
    },
  },
  ':help': {
    takes: '',
    does: 'show this list',
    run({ inform }) {
      const rows = Object.entries(CONTROLS).map(
        ([name, { takes, does }]) => `  ${`${name} ${takes}`.padEnd(23)}${does}`,
      );
      inform(rows.join('\n'));
    },
  },
  ':quit': {
    takes: '',
    does: 'leave (or press Ctrl-C)',
    run(seat) {
      seat.finished = true;
    },
  },
};
