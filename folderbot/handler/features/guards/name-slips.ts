// While developing: a guard that names a role or a channel nearly as the server does, and so lets nobody through.
import { note } from '../../basics/developing';
import { fold } from '../../basics/text';
import type { CommandMessage } from '../../basics/types/message';
import type { GuardOptions } from './guard-options';

const loosely = (name: string): string => fold(name).replace(/^[@#]|[\s_-]/g, '');

export function noteNameSlips(layers: GuardOptions[], { guild, client }: CommandMessage): void {
  if (!guild) return;
  const kinds = [
    { key: 'requiredRoles', kind: 'role', names: guild.roles.cache.map(({ name }) => name) },
    {
      key: 'requiredChannel',
      kind: 'channel',
      names: guild.channels.cache.filter((channel) => channel.isTextBased()).map(({ name }) => name),
    },
  ] as const;
  for (const { key, kind, names } of kinds) {
    for (const about of layers.flatMap((layer) => layer[key] ?? [])) {
      const wanted = (kind === 'channel' ? about.replace(/^#/, '') : about).normalize();
      if (names.some((name) => name.normalize() === wanted)) continue;
      const meant = names.find((name) => loosely(name) === loosely(about));
      if (meant) note(client, 'nameSlip', { about, key, kind, meant });
    }
  }
}
