// Matches typed text to buttons, menus and choices by their labels.
import { ComponentType } from 'discord.js';
import type { Button, Control, SelectMenu } from '../discord/components';
import { getByName } from '../discord/input-error';

/** Stands for no pick, no vote, or an empty field. */
export const EMPTY_INPUT = '-';

export const isButton = (control: Control): control is Button => control.type === ComponentType.Button;
export const isMenu = (control: Control): control is SelectMenu => !isButton(control);

/** The visible text of a button or a menu. Each type of control has only some of it. */
export interface ControlText {
  type: ComponentType;
  label?: string;
  emoji?: { name?: string };
  placeholder?: string;
}

export function labelOf(control: Control): string {
  const { label, emoji, placeholder }: ControlText = control;
  return label ?? emoji?.name ?? placeholder ?? (isButton(control) ? 'button' : 'menu');
}

/** Ignores case, surrounding spaces, a leading @ or #, and emoji variation selectors. */
export function sameLabel(one: string, other: string): boolean {
  const normalize = (label: string) =>
    label
      .trim()
      .replace(/^[@#]|\ufe0f/g, '')
      .toLowerCase();
  return normalize(one) === normalize(other);
}

export const lastLabel = (typed: string): string => typed.replace(/^.*,\s*/, '');

/** Resolves a list of labels, or a text like `Red, Blue`, to items. A label may contain commas, so the longest match wins. */
export function pickAll<Item extends { label: string }>(what: string, typed: string | string[], items: Item[]): Item[] {
  const find = (text: string) =>
    items.find(({ label }) => label === text.trim()) ?? items.find(({ label }) => sameLabel(label, text));
  const findOrThrow = (text: string) => find(text) ?? getByName(what, text.trim(), items, ({ label }) => label);
  if (Array.isArray(typed)) return [...new Set(typed.map(findOrThrow))];
  if (!find(typed) && ['', EMPTY_INPUT].includes(typed.trim())) return [];

  const picked = new Set<Item>();
  for (const parts = typed.split(','); parts.length > 0; ) {
    const length = parts.findLastIndex((_, last) => find(parts.slice(0, last + 1).join(','))) + 1;
    picked.add(findOrThrow(parts.splice(0, length || 1).join(',')));
  }
  return [...picked];
}
