// The parts that Discord's limits are written in. As on Discord, null is the same as absent, and unknown keys are ignored.
import { demand } from '../rules';

/**
 * Throws a Rejection that names the place, such as `embeds[0].title`, if the value is not allowed there. If it gives a
 * number, that is what Discord reads the value as.
 */
export type Rule = (value: unknown, place: string) => unknown;

export const lengthOf = (text?: string | null): number => [...(text ?? '')].length;

export function holds(test: (value: unknown) => unknown, must: string): Rule {
  return (value, place) => demand(test(value), `${place} must ${must}.`);
}

export function text(min: number, max: number): Rule {
  const fits = (value: unknown) => typeof value === 'string' && lengthOf(value) >= min && lengthOf(value) <= max;
  return holds(fits, `be text, ${min > 0 ? `from ${min} to ${max}` : `${max} or fewer`} in length`);
}

/** It may come as text, as it does when a command passes on a word that was typed. */
export function whole(min: number, max: number): Rule {
  return (value, place) => {
    const number = typeof value !== 'object' && /^-?\d+$/.test(String(value)) ? Number(value) : Number.NaN;
    demand(number >= min && number <= max, `${place} must be a whole number from ${min} to ${max}.`);
    return number;
  };
}

export function oneOf(...allowed: unknown[]): Rule {
  return holds((value) => allowed.includes(value), `be one of ${allowed.join(', ')}`);
}

export function url(max: number, ...schemes: string[]): Rule {
  const starts = schemes.map((scheme) => `${scheme}://`);
  const isUrl = (value: string) =>
    value.startsWith('attachment://') || (URL.canParse(value) && !/^\S*\/\/[^/]*\s/.test(value));
  const fits = (value: string) => starts.some((start) => value.toLowerCase().startsWith(start)) && isUrl(value);
  return all(
    text(1, max),
    holds((value) => fits(String(value)), `be a URL that starts with ${starts.join(' or ')}`),
  );
}

export const yesOrNo = holds((value) => typeof value === 'boolean', 'be true or false');
export const snowflake = holds((value) => /^\d{1,20}$/.test(String(value)), 'be an ID');
export const bits = holds((value) => /^\d{1,20}$/.test(String(value)), 'be a set of permissions');
export const time = holds(
  (value) => /^\d{4}-\d\d-\d\d/.test(String(value)) && Date.parse(String(value)) > -Infinity,
  'be an ISO time',
);

export function list(each: Rule, min: number, max: number): Rule {
  return (value, place) => {
    demand(Array.isArray(value), `${place} must be a list.`);
    const range = min > 0 ? `${min} to ${max}` : `at most ${max}`;
    demand(value.length >= min && value.length <= max, `${place} must hold ${range}, not ${value.length}.`);
    for (const [index, item] of value.entries()) each(item, `${place}[${index}]`);
  };
}

/** A key that ends in `!` is required. */
export function shape(fields: Record<string, Rule>): Rule {
  const entries = Object.entries(fields).map(([key, rule]) => [key.replace('!', ''), key.endsWith('!'), rule] as const);
  return (value, place) => {
    demand(typeof value === 'object' && value !== null, `${place || 'the body'} must be an object.`);
    for (const [key, required, rule] of entries) {
      const [inner, innerPlace] = [Object(value)[key], place ? `${place}.${key}` : key];
      const isGiven = inner !== undefined && inner !== null;
      demand(isGiven || !required, `${innerPlace} is required.`);
      const read = isGiven && rule(inner, innerPlace);
      if (typeof read === 'number') Object(value)[key] = read;
    }
  };
}

export function all(...rules: Rule[]): Rule {
  return (value, place) => {
    for (const rule of rules) rule(value, place);
  };
}

/** For a value that earlier rules have found to be of this type. */
export function also<Value>(test: (value: Value) => unknown, must: string): Rule {
  return holds((value) => test(value as Value), must);
}

export const distinct = (values: unknown[]): boolean => new Set(values).size === values.length;
