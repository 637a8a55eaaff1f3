// People name what they click and pick by the words on it.
import { ComponentType } from 'discord.js';
import type { Button, Control, Menu } from '../discord/components';
import { named } from '../discord/input-error';

/** Stands for no pick, no vote, or an empty field. */
export const NOTHING = '-';

export const isButton = (control: Control): control is Button => control.type === ComponentType.Button;
export const isMenu = (control: Control): control is Menu => !isButton(control);

export function labelOf(control: Control): string {
  const { label, emoji, placeholder } = Object(control);
  return label ?? emoji?.name ?? placeholder ?? (isButton(control) ? 'button' : 'menu');
}

/** As `named` compares, and with or without an emoji's variation selector. */
export function sameLabel(one: string, other: string): boolean {
  const bare = (label: string) =>
    label
      .trim()
      .replace(/^[@#]|\ufe0f/g, '')
      .toLowerCase();
  return bare(one) === bare(other);
}

export const lastLabel = (typed: string): string => typed.replace(/^.*,\s*/, '');

/** The items that a list of labels names, or a text like `Red, Blue`. A label may have commas of its own. */
export function pickAll<Item extends { label: string }>(what: string, typed: string | string[], items: Item[]): Item[] {
  const find = (text: string) =>
    items.find(({ label }) => label === text.trim()) ?? items.find(({ label }) => sameLabel(label, text));
  const demand = (text: string) => find(text) ?? named(what, text.trim(), items, ({ label }) => label);
  if (Array.isArray(typed)) return [...new Set(typed.map(demand))];
  if (!find(typed) && ['', NOTHING].includes(typed.trim())) return [];

  const picked = new Set<Item>();
  for (const parts = typed.split(','); parts.length > 0; ) {
    const length = parts.findLastIndex((_, last) => find(parts.slice(0, last + 1).join(','))) + 1;
    picked.add(demand(parts.splice(0, length || 1).join(',')));
  }
  return [...picked];
}
