// Select menus: their choices, each user's current selection, and the `resolved` data of an interaction.
import { ComponentType } from 'discord.js';
import type { SelectMenu } from './components';
import type { Attachment } from './files';
import { assertInput } from './input-error';
import type { FieldInput } from './modals';
import { memberOf } from './permissions';
import type { Post } from './post';
import { toChannel } from './server-payloads';
import type { Channel, Role, User, World } from './world';

export interface Choice {
  label: string;
  /** An option's value, or an ID. */
  value: string;
  description?: string;
}

type Selectable = User | Role | Channel;

function candidatesOf(world: World, user: User, channel: Channel, menu: SelectMenu | FieldInput): Selectable[] {
  const server = world.serverOf(channel);
  const people = () => server?.members.map((member) => member.user) ?? [user, world.bot];
  const roles = server?.roles.slice(1) ?? [];
  if (menu.type === ComponentType.UserSelect) return people();
  if (menu.type === ComponentType.RoleSelect) return roles;
  if (menu.type === ComponentType.MentionableSelect) return [...people(), ...roles];
  if (menu.type !== ComponentType.ChannelSelect) return [];
  const isAllowedType = ({ type }: Channel) => !menu.channel_types?.length || menu.channel_types.includes(type);
  return server?.channels.filter((other) => isAllowedType(other) && world.canView(user, other)) ?? [];
}

export function choicesOf(world: World, user: User, channel: Channel, menu: SelectMenu | FieldInput): Choice[] {
  if ('options' in menu) return menu.options.map(({ label, value, description }) => ({ label, value, description }));
  return candidatesOf(world, user, channel, menu).map((item) => ({
    label: 'username' in item ? item.username : item.name,
    value: item.id,
  }));
}

export function defaultValuesOf(menu: SelectMenu | FieldInput): string[] {
  if ('options' in menu) return menu.options.filter((option) => option.default).map(({ value }) => value);
  return 'default_values' in menu ? (menu.default_values ?? []).map(({ id }) => id) : [];
}

/** The values that a menu shows as selected to this user. Their last selection stays until the message is edited. */
export function selectionOf(post: Post, user: User, menu: SelectMenu): string[] {
  return post.picks?.get(`${user.id} ${menu.custom_id}`) ?? defaultValuesOf(menu);
}

/** Returns whether the selection changed. */
export function setSelection(post: Post, user: User, menu: SelectMenu, values: string[]): boolean {
  const before = selectionOf(post, user, menu);
  post.picks = (post.picks ?? new Map()).set(`${user.id} ${menu.custom_id}`, values);
  return !sameValues(before, values);
}

export const sameValues = (some: string[], others: string[]): boolean =>
  some.length === others.length && some.every((value) => others.includes(value));

export function assertCount(count: number, min: number, max: number, what: string): void {
  const range = min === max ? `exactly ${min}` : count < min ? `at least ${min}` : `at most ${max}`;
  assertInput(count >= min && count <= max, `${what} takes ${range}, not ${count}.`);
}

type Kind = 'users' | 'members' | 'roles' | 'channels' | 'attachments' | 'messages';

/** Builds the `resolved` field of an interaction: the objects that its IDs refer to. */
export class ResolvedData {
  readonly data: Partial<Record<Kind, Record<string, object>>> = {};

  constructor(
    private readonly world: World,
    private readonly user: User,
    private readonly channel: Channel,
  ) {}

  /** Adds a user, role or channel, and returns its ID. */
  add(item: Selectable): string {
    const { world } = this;
    const server = world.serverOf(this.channel);
    const permissions = (who: User, where: Channel) => String(server ? world.permissions(server, who, where) : 0);
    if ('permissions' in item) return this.put('roles', item.id, item);
    if ('type' in item) {
      return this.put('channels', item.id, { ...toChannel(world, item), permissions: permissions(this.user, item) });
    }
    const { user, ...member } = memberOf(server, item.id) ?? {};
    if (user) this.put('members', item.id, { ...member, permissions: permissions(item, this.channel) });
    return this.put('users', item.id, item);
  }

  attach(attachment: Attachment): string {
    return this.put('attachments', attachment.id, attachment);
  }

  /** Validates a selection against the menu's choices, and adds the selected users, roles and channels. */
  addSelection(menu: SelectMenu | FieldInput, values: string[], what: string): void {
    const { world, user, channel } = this;
    const offered = new Set(choicesOf(world, user, channel, menu).map(({ value }) => value));
    for (const value of values) assertInput(offered.has(value), `${what} does not offer "${value}".`);
    assertInput(new Set(values).size === values.length, `${what} takes each choice once.`);
    for (const item of candidatesOf(world, user, channel, menu)) if (values.includes(item.id)) this.add(item);
  }

  put(kind: Kind, id: string, item: object): string {
    this.data[kind] = { ...this.data[kind], [id]: item };
    return id;
  }
}
