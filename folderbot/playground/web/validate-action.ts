// Validates a posted action against its schema, before any of it reaches the simulation.
import type { Actions } from './protocol';

type Check = (value: unknown) => boolean;

const string: Check = (value) => typeof value === 'string';
const boolean: Check = (value) => typeof value === 'boolean';
const object = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const optional = (check: Check) => (value: unknown) => value === undefined || check(value);
const arrayOf = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
const files = arrayOf((file) => matchesSchema(file, { name: string, base64: string }));
const fieldValue: Check = (value) => [string, boolean, arrayOf(string), files].some((check) => check(value));

const SCHEMAS: { [Name in keyof Actions]: Record<keyof Parameters<Actions[Name]>[0], Check> } = {
  enter: { line: string, replyTo: optional(string), files: optional(files) },
  suggest: { line: string },
  go: { place: string },
  showOlder: {},
  edit: { message: string, line: string },
  delete: { message: string },
  hide: { message: string },
  click: { message: string, customId: string },
  choose: { message: string, customId: string, values: arrayOf(string) },
  react: { message: string, emoji: string, on: boolean },
  vote: { message: string, answers: arrayOf(Number.isInteger) },
  rightClick: { name: string, message: optional(string), person: optional(string) },
  submit: { values: (values) => object(values) && Object.values(values).every(fieldValue) },
  dismiss: {},
};

function matchesSchema(value: unknown, schema: Record<string, Check>): boolean {
  return object(value) && Object.entries(schema).every(([key, check]) => check(value[key]));
}

export function isAction(name: string, input: unknown): name is keyof Actions {
  return Object.hasOwn(SCHEMAS, name) && matchesSchema(input, SCHEMAS[name as keyof Actions]);
}
