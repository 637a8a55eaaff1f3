// The controls: the playground's own commands, which start with a colon. Every other line goes to the bot.
import { errorMessage } from '../../handler/basics/log';
import { SetupError } from '../../handler/basics/report';
import { InputError } from '../discord/input-error';
import { LOCALES, localizedText, toLocale } from '../discord/locales';
import type { Control } from './control';
import { describeWorld } from './describe-world';
import { toMilliseconds } from './duration';
import { labelOf, lastLabel } from './labels';
import { peopleOf } from './place';
import { renderForDisplay, renderReactions } from './render-post';
import { SERVER_CONTROLS } from './server-controls';
import { completePath, toUpload } from './uploads';
import { visibleTo } from './visible-commands';

export const CONTROLS: Record<string, Control> = {
  ':as': {
    usage: '<person>',
    description: 'be someone else',
    run: (context, name) => context.moveTo({ as: name }),
    completions: ({ discord }) => peopleOf(discord.world).map(({ username }) => username),
  },
  ':in': {
    usage: '<channel>',
    description: 'go to another channel, or to dm',
    run: (context, name) => context.moveTo({ in: name }),
    completions: ({ discord }) => [
      ...discord.world.servers.flatMap(({ channels }) => channels.map(({ name }) => name)),
      'dm',
    ],
  },
  ':language': {
    usage: '<code>',
    description: 'set the language of your Discord app: es, pt-BR',
    run(context, language) {
      const locale = toLocale(language);
      context.setLanguage(locale);
      context.inform(
        `* ${context.where.as}'s Discord is in ${locale}. Slash commands and clicks tell the bot so; chat does not.`,
      );
    },
    completions: () => LOCALES.toSorted(),
  },
  ':who': {
    usage: '',
    description: 'list the people, their roles and the channels',
    run: ({ simulation, where, inform }) => inform(describeWorld(simulation.discord.world, simulation.serverAt(where))),
  },
  ':reply': {
    usage: '<text>',
    description: 'reply to the newest message',
    run: (context, text) => context.reply(text),
  },
  ':edit': { usage: '<text>', description: 'edit your last message', run: ({ person }, text) => person.edit(text) },
  ':delete': { usage: '', description: 'delete your last message', run: ({ person }) => person.delete() },
  ':attach': {
    usage: '<file>',
    description: 'attach a file, real or made up, to your next message',
    run({ simulation, where, inform }, path) {
      const { name, size, data } = toUpload(path, simulation.uploadFolder);
      where.files = [...(where.files ?? []), path];
      if (data) inform(`* ${name} (${size.toLocaleString('en')} bytes) goes with your next message`);
    },
    completions: ({ uploadFolder }, _, text) => completePath(text, uploadFolder),
  },
  ':click': {
    usage: '<label>',
    description: 'click a button',
    run: ({ person }, label) => person.click(label),
    completions: (simulation, where) =>
      simulation
        .person(where)
        .buttons()
        .map(({ button }) => labelOf(button))
        .reverse(),
  },
  ':choose': {
    usage: '<labels>',
    description: 'pick from the newest menu: Red, Blue',
    run({ person, inform }, labels) {
      if (!person.choose(labels)) inform('* That was picked already, so the bot is not told');
    },
    completions: (simulation, where) =>
      simulation
        .person(where)
        .menus()
        .flatMap(({ choices }) => choices.map(({ label }) => label)),
    completedPart: lastLabel,
  },
  ':cancel': { usage: '', description: 'close a form without sending it', run: ({ person }) => person.closeForm() },
  ':rightclick': {
    usage: '<name>',
    description: 'use that command on the newest message, or add @bob',
    run({ person }, text) {
      const [, name = text, target] = text.match(/^(.+?)\s+@(\S+)$/) ?? [];
      person.rightClick(name, target);
    },
    completions(simulation, where) {
      const person = simulation.person(where);
      return visibleTo(person, true).map((command) => localizedText(command, person.locale));
    },
  },
  ':react': {
    usage: '<emoji>',
    description: 'react to the newest message',
    run({ person, inform }, emoji) {
      const post = person.react(emoji);
      inform(`* Reactions to ${post.author.username}'s message: ${renderReactions(post)}`);
    },
  },
  ':unreact': {
    usage: '<emoji>',
    description: 'take that reaction back',
    run({ person, inform }, emoji) {
      const post = person.unreact(emoji);
      inform(`* Reactions to ${post.author.username}'s message: ${renderReactions(post) || 'none'}`);
    },
  },
  ':vote': {
    usage: '<answers>',
    description: 'vote in the newest poll',
    run: ({ person, inform }, labels) =>
      inform(renderForDisplay(person.vote(labels), person.discord.world).replace(/^/gm, '  ')),
    completions: (simulation, where) =>
      simulation
        .person(where)
        .poll()
        ?.answers.map(({ label }) => label) ?? [],
    completedPart: lastLabel,
  },
  ...SERVER_CONTROLS,
  ':wait': {
    usage: '<time>',
    description: 'let time pass at once: 30s, 5m, 1d',
    async run({ simulation, repeats, inform }, time) {
      const repeated = await repeats.countDuring(() => simulation.passTime(toMilliseconds(time)));
      for (const sentence of repeated) inform(`* ${sentence}`);
      inform(`* ${time} passed`);
    },
  },
  ':restart': {
    usage: '',
    description: 'start the bot afresh; its store and the chat stay',
    async run({ simulation, inform }) {
      await simulation.startAgain().catch((error) => {
        if (!(error instanceof SetupError)) throw error;
        throw new InputError(`The bot would not start, so the old one keeps running.\n\n${errorMessage(error)}`);
      });
      inform(`* ${simulation.discord.world.bot.username} restarted`);
    },
  },
  ':help': {
    usage: '',
    description: 'show this list',
    run({ inform }) {
      const rows = Object.entries(CONTROLS).map(
        ([name, { usage, description }]) => `  ${`${name} ${usage}`.padEnd(23)}${description}`,
      );
      inform(rows.join('\n'));
    },
  },
  ':quit': {
    usage: '',
    description: 'leave (or press Ctrl-C)',
    run(context) {
      context.finished = true;
    },
  },
};
