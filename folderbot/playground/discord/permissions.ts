// Permission resolution. It is independent of discord.js's and the handler's, so that it can expose their mistakes.
import { PermissionFlagsBits as Bits, PermissionsBitField, type PermissionsString } from 'discord.js';
import { createIndexedLookup } from './collections';
import type { Channel, Member, Overwrite, Server, User } from './entities';

const findMember = createIndexedLookup<Member>(({ user }) => user.id);

export function memberOf(server: Server | undefined, userId: string): Member | undefined {
  return server && findMember(server.members, userId);
}

export const bitsOf = (names: PermissionsString[]): string => String(new PermissionsBitField(names).bitfield);

export function isTimedOut(member: Member | undefined): boolean {
  return Date.parse(member?.communication_disabled_until ?? '') > Date.now();
}

/** The position of someone's highest role. Nobody outranks the owner. */
export function highestRolePosition(server: Server, userId: string): number {
  const roles = server.roles.filter(({ id }) => memberOf(server, userId)?.roles.includes(id));
  return userId === server.owner_id ? Infinity : Math.max(0, ...roles.map((role) => role.position));
}

/** Combines the roles' permissions, then applies the overwrites in order: @everyone, all roles together, the member. */
export function permissionsOf(server: Server, user: User, overwrites: Overwrite[]): bigint {
  const member = memberOf(server, user.id);
  if (!member) return 0n;
  const roles = server.roles.filter(({ id }) => id === server.id || member.roles.includes(id));
  let bits = roles.reduce((sum, role) => sum | BigInt(role.permissions), 0n);
  if (user.id === server.owner_id || bits & Bits.Administrator) return PermissionsBitField.All;

  for (const ids of [[server.id], member.roles, [user.id]]) {
    const layer = overwrites.filter(({ id }) => ids.includes(id));
    for (const { deny } of layer) bits &= ~BigInt(deny);
    for (const { allow } of layer) bits |= BigInt(allow);
  }
  return isTimedOut(member) ? bits & (Bits.ViewChannel | Bits.ReadMessageHistory) : bits;
}

export function sendPermissionFor(channel: Channel): PermissionsString {
  return channel.thread_metadata ? 'SendMessagesInThreads' : 'SendMessages';
}
