// Checks that what was posted has the shape of an action, before any of it reaches the simulation.
import type { Actions } from './protocol';

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const yesOrNo: Check = (value) => typeof value === 'boolean';
const object: Check = (value) => typeof value === 'object' && value !== null;
const optional = (check: Check) => (value: unknown) => value === undefined || check(value);
const listOf = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
const files = listOf((file) => fits(file, { name: text, base64: text }));
const answer: Check = (value) => [text, yesOrNo, listOf(text), files].some((check) => check(value));

const SHAPES: { [Name in keyof Actions]: Record<keyof Parameters<Actions[Name]>[0], Check> } = {
  enter: { line: text, replyTo: optional(text), files: optional(files) },
  suggest: { line: text },
  go: { place: text },
  showOlder: {},
  edit: { message: text, line: text },
  delete: { message: text },
  hide: { message: text },
  click: { message: text, customId: text },
  choose: { message: text, customId: text, values: listOf(text) },
  react: { message: text, emoji: text, on: yesOrNo },
  vote: { message: text, answers: listOf(Number.isInteger) },
  rightClick: { name: text, message: optional(text), person: optional(text) },
  submit: { values: (values) => object(values) && Object.values(Object(values)).every(answer) },
  dismiss: {},
};

function fits(value: unknown, shape: Record<string, Check>): boolean {
  return object(value) && Object.entries(shape).every(([key, check]) => check(Object(value)[key]));
}

export function isAction(name: string, input: unknown): name is keyof Actions {
  return Object.hasOwn(SHAPES, name) && fits(input, SHAPES[name as keyof Actions]);
}
