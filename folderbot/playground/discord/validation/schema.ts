// Schema combinators for request bodies. As on Discord, null is the same as absent, and unknown keys are ignored.
import { fieldsOf } from '../../../handler/basics/rules';
import { assertFormBody } from '../api-errors';

/**
 * Throws an ApiError that names the path, such as `embeds[0].title`, if the value is invalid. If it returns a number,
 * `object` stores that in place of the value, as Discord coerces it.
 */
export type Validator = (value: unknown, path: string) => unknown;

export const lengthOf = (text?: string | null): number => [...(text ?? '')].length;

export function predicate(test: (value: unknown) => unknown, requirement: string): Validator {
  return (value, path) => assertFormBody(test(value), `${path} must ${requirement}.`);
}

export function string(min: number, max: number): Validator {
  const isValid = (value: unknown) => typeof value === 'string' && lengthOf(value) >= min && lengthOf(value) <= max;
  return predicate(isValid, `be text, ${min > 0 ? `from ${min} to ${max}` : `${max} or fewer`} in length`);
}

/** Also accepts a numeric string, which is what a command sends when it passes on a typed argument. */
export function integer(min: number, max: number): Validator {
  return (value, path) => {
    const number = typeof value !== 'object' && /^-?\d+$/.test(String(value)) ? Number(value) : Number.NaN;
    assertFormBody(number >= min && number <= max, `${path} must be a whole number from ${min} to ${max}.`);
    return number;
  };
}

export function oneOf(...allowed: unknown[]): Validator {
  return predicate((value) => allowed.includes(value), `be one of ${allowed.join(', ')}`);
}

export function url(max: number, ...schemes: string[]): Validator {
  const starts = schemes.map((scheme) => `${scheme}://`);
  const isUrl = (value: string) =>
    value.startsWith('attachment://') || (URL.canParse(value) && !/^\S*\/\/[^/]*\s/.test(value));
  const isValid = (value: string) => starts.some((start) => value.toLowerCase().startsWith(start)) && isUrl(value);
  return allOf(
    string(1, max),
    predicate((value) => isValid(String(value)), `be a URL that starts with ${starts.join(' or ')}`),
  );
}

export const boolean = predicate((value) => typeof value === 'boolean', 'be true or false');
export const snowflake = predicate((value) => /^\d{1,20}$/.test(String(value)), 'be an ID');
export const permissionBits = predicate((value) => /^\d{1,20}$/.test(String(value)), 'be a set of permissions');
export const isoTimestamp = predicate(
  (value) => /^\d{4}-\d\d-\d\d/.test(String(value)) && Date.parse(String(value)) > -Infinity,
  'be an ISO time',
);

export function array(validateItem: Validator, min: number, max: number): Validator {
  return (value, path) => {
    assertFormBody(Array.isArray(value), `${path} must be a list.`);
    const range = min > 0 ? `${min} to ${max}` : `at most ${max}`;
    assertFormBody(value.length >= min && value.length <= max, `${path} must hold ${range}, not ${value.length}.`);
    for (const [index, item] of value.entries()) validateItem(item, `${path}[${index}]`);
  };
}

/** A key that ends in `!` is required. */
export function object(fields: Record<string, Validator>): Validator {
  const entries = Object.entries(fields).map(
    ([key, validate]) => [key.replace('!', ''), key.endsWith('!'), validate] as const,
  );
  return (value, path) => {
    assertFormBody(typeof value === 'object' && value !== null, `${path || 'the body'} must be an object.`);
    const record = fieldsOf(value);
    for (const [key, required, validate] of entries) {
      const [inner, innerPath] = [record[key], path ? `${path}.${key}` : key];
      const isPresent = inner !== undefined && inner !== null;
      assertFormBody(isPresent || !required, `${innerPath} is required.`);
      const coerced = isPresent && validate(inner, innerPath);
      if (typeof coerced === 'number') record[key] = coerced;
    }
  };
}

export function allOf(...validators: Validator[]): Validator {
  return (value, path) => {
    for (const validate of validators) validate(value, path);
  };
}

/** An extra check, for a value that earlier validators have shown to be of this type. */
export function refine<Value>(test: (value: Value) => unknown, requirement: string): Validator {
  return predicate((value) => test(value as Value), requirement);
}

export const distinct = (values: unknown[]): boolean => new Set(values).size === values.length;
