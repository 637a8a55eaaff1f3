import {
  type APIButtonComponent,
  type APIMessageComponent,
  type APIModalComponent,
  type APISelectMenuComponent,
  type APIThumbnailComponent,
  ComponentType,
} from 'discord.js';
import type { Content } from './post';

export type Button = APIButtonComponent;
export type Menu = APISelectMenuComponent;
export type Control = Button | Menu;
export type Component = APIMessageComponent | APIModalComponent | APIThumbnailComponent;

export const MENUS = [
  ComponentType.StringSelect,
  ComponentType.UserSelect,
  ComponentType.RoleSelect,
  ComponentType.MentionableSelect,
  ComponentType.ChannelSelect,
];

/** Every component at any depth, in reading order. */
export function flatten(components: Component[]): Component[] {
  return components.flatMap((component) => {
    const { components: inner = [], component: labelled, accessory } = Object(component);
    return [component, ...flatten([...inner, labelled, accessory].filter(Boolean))];
  });
}

/** A message's buttons and menus. */
export function controlsOf({ components }: Pick<Content, 'components'>): Control[] {
  return flatten(components).filter((it): it is Control => it.type === ComponentType.Button || MENUS.includes(it.type));
}

/** The texts of Components V2. */
export function textsIn(components: Component[]): string[] {
  return flatten(components).flatMap((it) => (it.type === ComponentType.TextDisplay ? it.content : []));
}

/** Discord gives a number to each component that came without one. */
export function numberComponents(components: Component[]): void {
  const all = flatten(components);
  const taken = new Set(all.map(({ id }) => id));
  let next = 1;
  for (const component of all.filter(({ id }) => !id)) {
    while (taken.has(next)) next++;
    component.id = next++;
  }
}
