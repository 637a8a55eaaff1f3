// What the playground itself understands. Every other line goes to the bot.
import { reasonOf } from '../../handler/basics/log';
import { SetupError } from '../../handler/basics/report';
import { InputError } from '../discord/input-error';
import { memberOf } from '../discord/permissions';
import { describeWorld } from './describe-world';
import { drawReactions, showPost } from './draw-post';
import { toMilliseconds } from './duration';
import { labelOf } from './labels';
import type { Person } from './person';
import { peopleOf, type Where } from './place';
import type { Repeats } from './repeats';
import type { Simulation } from './simulation';
import { visibleTo } from './visible-commands';

/** What a control works with. */
export interface Seat {
  readonly simulation: Simulation;
  readonly person: Person;
  readonly repeats: Repeats;
  where: Where;
  finished: boolean;
  moveTo(where: Where): void;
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
  offers?(simulation: Simulation, where: Where): string[];
  /** Whether it takes several of those, with commas. */
  several?: boolean;
}

const everyone = ({ discord }: Simulation) => peopleOf(discord.world).map(({ username }) => username);
const members = (present: boolean) => (simulation: Simulation, where: Where) => {
  const server = simulation.serverAt(where);
  return everyone(simulation).filter(
    (name) => present === Boolean(memberOf(server, simulation.discord.world.user(name).id)),
  );
};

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
  ':who': {
    takes: '',
    does: 'list the people, their roles and the channels',
    run: ({ simulation, where, inform }) => inform(describeWorld(simulation.discord.world, simulation.serverAt(where))),
  },
  ':reply': { takes: '<text>', does: 'reply to the newest message', run: (seat, text) => seat.reply(text) },
  ':edit': { takes: '<text>', does: 'edit your last message', run: ({ person }, text) => person.edit(text) },
  ':delete': { takes: '', does: 'delete your last message', run: ({ person }) => person.delete() },
  ':attach': {
    takes: '<name>',
    does: 'attach a made-up file to your next message',
    run({ where }, name) {
      where.files = [...(where.files ?? []), name];
    },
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
    run: ({ person }, labels) => person.choose(labels),
    offers: (simulation, where) =>
      simulation
        .person(where)
        .menus()
        .flatMap(({ choices }) => choices.map(({ label }) => label)),
    several: true,
  },
  ':cancel': { takes: '', does: 'close a form without sending it', run: ({ person }) => person.closeForm() },
  ':rightclick': {
    takes: '<name>',
    does: 'use that command on the newest message, or add @bob',
    run({ person }, text) {
      const [, name = text, target] = text.match(/^(.+?)\s+@(\S+)$/) ?? [];
      person.rightClick(name, target);
    },
    offers: (simulation, where) => visibleTo(simulation.person(where), true).map(({ name }) => name),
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
    several: true,
  },
  ':join': {
    takes: '<person>',
    does: 'a new or former member joins the server',
    run: ({ simulation, where, inform }, name) => inform(`* ${simulation.admit(name, where).username} joined`),
    offers: members(false),
  },
  ':leave': {
    takes: '<person>',
    does: 'someone leaves the server',
    run: ({ simulation, where, inform }, name) => inform(`* ${simulation.seeOff(name, where).username} left`),
    offers: members(true),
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
        ([name, { takes, does }]) => `  ${`${name} ${takes}`.padEnd(20)}${does}`,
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
