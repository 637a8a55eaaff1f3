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
export type SelectMenu = APISelectMenuComponent;
export type Control = Button | SelectMenu;
/** A control that sends the bot an interaction. Link and premium buttons do not. */
export type CustomIdControl = Extract<Control, { custom_id: string }>;
export type Component = APIMessageComponent | APIModalComponent | APIThumbnailComponent;

export const SELECT_MENU_TYPES = [
  ComponentType.StringSelect,
  ComponentType.UserSelect,
  ComponentType.RoleSelect,
  ComponentType.MentionableSelect,
  ComponentType.ChannelSelect,
];

/** The keys under which a component holds other components. */
interface Parent {
  type: ComponentType;
  components?: Component[];
  component?: Component;
  accessory?: Component;
}

/** Every component at any depth, in reading order. */
export function flattenComponents(components: Component[]): Component[] {
  return components.flatMap((component) => {
    const { components: inner = [], component: labelled, accessory }: Parent = component;
    return [component, ...flattenComponents([...inner, labelled, accessory].flatMap((child) => child || []))];
  });
}

/** A message's buttons and menus. */
export function controlsOf({ components }: Pick<Content, 'components'>): Control[] {
  return flattenComponents(components).filter(
    (it): it is Control => it.type === ComponentType.Button || SELECT_MENU_TYPES.includes(it.type),
  );
}

/** The text of every Text Display (Components V2). */
export function textDisplayContents(components: Component[]): string[] {
  return flattenComponents(components).flatMap((it) => (it.type === ComponentType.TextDisplay ? it.content : []));
}

/** Like Discord, assigns a numeric `id` to each component that has none. */
export function assignComponentIds(components: Component[]): void {
  const all = flattenComponents(components);
  const taken = new Set(all.map(({ id }) => id));
  let next = 1;
  for (const component of all.filter(({ id }) => !id)) {
    while (taken.has(next)) next++;
    component.id = next++;
  }
}
