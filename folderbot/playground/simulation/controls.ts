// What the playground itself understands. Every other line goes to the bot.
import { errorMessage } from '../../handler/basics/log';
import { SetupError } from '../../handler/basics/report';
import { InputError } from '../discord/input-error';
import { LOCALES, shown, toLocale } from '../discord/locales';
import type { Control } from './control';
import { describeWorld } from './describe-world';
import { drawReactions, showPost } from './draw-post';
import { toMilliseconds } from './duration';
import { labelOf, lastLabel } from './labels';
import { peopleOf } from './place';
import { SERVER_CONTROLS } from './server-controls';
import { pathsBeside, toUpload } from './uploads';
import { visibleTo } from './visible-commands';

export const CONTROLS: Record<string, Control> = {
  ':as': {
    takes: '<person>',
    does: 'be someone else',
    run: (seat, name) => seat.moveTo({ as: name }),
    offers: ({ discord }) => peopleOf(discord.world).map(({ username }) => username),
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
  ...SERVER_CONTROLS,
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
        throw new InputError(`The bot would not start, so the old one keeps running.\n\n${errorMessage(error)}`);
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
