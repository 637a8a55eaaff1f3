// What people do, and what must come of it. The outcome is worked out here, without asking the bot.
import { ApplicationCommandOptionType } from 'discord.js';
import type { Actor } from './actor';
import { ACCOUNTS, START } from './bank';
import { COOLDOWN, passesCheck } from './commands';

/** A scene with several steps yields between them, to let the bot catch up. */
type Scene = (actor: Actor) => Generator<void> | undefined;

const CHAT = ['lol', 'Is anyone around tonight?', 'add 5 10', 'thank you all', 'おはよう', '👍', 'what a game!'];
const JUNK = [
  ...'!?"“`*_|<>@#:\\-—\n\t 09\u0301\u200b\u202e😀',
  '<@1>',
  '@everyone',
  '```',
  '__proto__',
  'constructor',
];

function junk({ stage: { random } }: Actor): string {
  const pieces = random.percent(2) ? 300 : 1 + random.below(12);
  return Array.from({ length: pieces }, () => random.pick(JUNK)).join('');
}

const numbers = ({ stage: { random } }: Actor): number[] => [random.below(1000), -random.below(1000) / 4 - 1];

const chat: Scene = (actor) => void actor.say(actor.stage.random.pick(CHAT));

const ignored: Scene = (actor) => {
  actor.say(`${junk(actor)}.`);
  actor.command(`${junk(actor)}.`);
  actor.command(`add x${junk(actor)}`);
  actor.command('add 1 2', undefined, actor.stage.random.pick([{ webhook_id: actor.person.user.id }, { type: 6 }]));
  if (actor.person.community.prefix !== '!') actor.say('!add 1 2');
};

const command: Scene = (actor) => {
  const [a, b] = numbers(actor);
  const { discord, random } = actor.stage;
  const { id, username } = actor.person.user;
  random.pick([
    () => actor.command(`add ${a} ${b}`, `add ${a} ${b}`),
    () => actor.command(`PLUS  "${a}"\n${b}`, `add ${a} ${b}`),
    () => actor.say(`<@${discord.world.bot.id}> add ${a} ${b}`, `add ${a} ${b}`),
    () => actor.command(`who ${random.pick([`<@${id}>`, username])}`, `who ${id}`),
    () => actor.say('thank you', 'thanks'),
    () => actor.command('long', 'long'),
    () => actor.command('broken', 'broken'),
  ])();
};

const slash: Scene = (actor) => {
  const [a, b] = numbers(actor);
  const type = ApplicationCommandOptionType.Number;
  const options = Object.entries({ a, b }).map(([name, value]) => ({ name, type, value }));
  actor.slash('add', `add ${a} ${b}`, options);
};

const guarded: Scene = (actor) => {
  const { roles, channel, user } = actor.person;
  const verdicts = {
    math: roles.includes('Math'),
    ban: roles.includes('Moderator'),
    here: channel.name === 'bots',
    secret: false,
    even: passesCheck(user.id),
  };
  const [name, allowed] = actor.stage.random.pick(Object.entries(verdicts));
  actor[actor.stage.random.percent(20) ? 'slash' : 'command'](name, allowed ? name : undefined);
};

const cooldown: Scene = (actor) => {
  const { person } = actor;
  person.cooldownEnds = person.cooldownEnds.filter((end) => end > Date.now());
  for (let burst = 1 + actor.stage.random.below(3); burst > 0; burst--) {
    const allowed = person.cooldownEnds.length < COOLDOWN.uses;
    if (allowed) person.cooldownEnds.push(Date.now() + COOLDOWN.seconds * 1000);
    actor.command('daily', allowed ? 'daily' : undefined);
  }
};

const store: Scene = (actor) => {
  actor.person.community.count++;
  actor.command('count', 'count');
};

const transfer: Scene = (actor) => {
  const { random } = actor.stage;
  const from = random.pick(ACCOUNTS);
  const to = random.pick(ACCOUNTS.filter((account) => account !== from));
  const [amount, way] = [1 + random.below(START), random.pick(['quick', 'quick', 'slow', 'failing'])];
  // The second crosses the first.
  for (const text of [`pay ${from} ${to} ${amount} ${way}`, `pay ${to} ${from} ${random.below(START)} quick`]) {
    actor.command(text, text);
  }
};

const reminder: Scene = (actor) => {
  const text = `remind ${10_000 * (1 + actor.stage.random.below(6))}`;
  actor.command(text, text);
};

const abandonedPrompt: Scene = (actor) => void actor.command('hurry');

function* lock(actor: Actor): Generator<void> {
  actor.command('slow', 'slow');
  actor.command('slow');
  yield;
  actor.command('slow', 'slow');
}

function* prompt(actor: Actor): Generator<void> {
  const { random } = actor.stage;
  const age = random.below(100);
  const ending = random.pick(['answer', 'retry', 'cancel', 'breakout']);
  // If the question cannot be sent, the command ends there, and the answer is ordinary chat.
  const answered = !actor.cutOff && (ending === 'answer' || ending === 'retry');
  actor.command('ask', answered ? `ask ${age}` : undefined);
  yield;
  if (ending === 'retry') actor.say('none of your business');
  if (ending === 'breakout') actor.command('ask 7', 'ask 7');
  else actor.say(ending === 'cancel' ? 'cancel' : String(age));
}

function* correction(actor: Actor): Generator<void> {
  const post = actor.command(actor.stage.random.pick(['ad 1 2', 'add 1']));
  yield;
  actor.editCommand(post, 'add 1 2', 'add 1 2');
  actor.editCommand(post, 'add 1 2');
  yield;
  actor.editCommand(post, 'add 3 4');
}

function* editable(actor: Actor): Generator<void> {
  const post = actor.command('echo one', 'echo one');
  yield;
  actor.editCommand(post, 'echo two', 'echo two');
  yield;
  actor.repeat(post, 'MESSAGE_UPDATE');
}

function* repeated(actor: Actor): Generator<void> {
  const post = actor.command('add 5 10', 'add 5 10');
  actor.repeat(post, 'MESSAGE_CREATE');
  yield;
  actor.repeat(post, 'MESSAGE_UPDATE');
}

const direct: Scene = (actor) => {
  actor.direct('hello');
  actor.direct('!add 1 2', 'add 1 2');
  actor.direct('!math');
};

function* click(actor: Actor): Generator<void> {
  const post = actor.command('panel', 'panel');
  yield;
  actor.click(post, 'add 1 2');
}

function* form(actor: Actor): Generator<void> {
  const ending = actor.stage.random.pick(['send', 'wrong', 'abandon']);
  actor.slash('rate');
  yield;
  if (ending === 'send') actor.submit({ stars: '5' }, 'rate 5');
  if (ending === 'wrong') actor.submit({ stars: 'many' });
}

const SHARES: [Scene, number][] = [
  [chat, 28],
  [direct, 5],
  [click, 2],
  [form, 4],
  [ignored, 5],
  [command, 12],
  [slash, 3],
  [guarded, 10],
  [cooldown, 6],
  [store, 5],
  [transfer, 5],
  [reminder, 1],
  [abandonedPrompt, 2],
  [lock, 2],
  [prompt, 4],
  [correction, 2],
  [editable, 2],
  [repeated, 2],
];

/** Each scene, as many times as it has shares. */
export const scenes: Scene[] = SHARES.flatMap(([scene, shares]) => Array(shares).fill(scene));
