// Registering slash and right-click commands, globally or in one server.
import { ApplicationCommandType, RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import type { Command } from '../interaction';
import { checkCommands } from '../limits/commands';
import { list, shape } from '../limits/shape';
import { found, refuseUnless } from '../rules';
import type { Request, Routes } from './route';

class Scope {
  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly serverId?: string,
  ) {
    const reachable = !serverId || discord.world.serverById(serverId);
    refuseUnless(reachable, Code.MissingAccess, 'Missing Access: the bot is not in that server.', 403);
  }

  get commands(): Command[] {
    return this.discord.commands.get(this.serverId ?? 'global') ?? [];
  }

  find(id: string): Command {
    const command = this.commands.find((each) => this.discord.idOf(each) === id);
    return found(command, Code.UnknownApplicationCommand, 'application command');
  }

  /** Like Discord, this keeps no field that is false or empty, and a command that is registered again keeps its ID. */
  set(given: unknown): Command[] {
    list(shape({}), 0, 130)(given, 'the commands');
    const commands = (given as Command[]).map(withType);
    checkCommands(commands);
    const own = commands.map((it) => ({
      ...it,
      id: undefined,
      application_id: undefined,
      guild_id: undefined,
      version: undefined,
    }));
    const tidy = (_: string, value: unknown) => (value === false || Object(value).length === 0 ? undefined : value);
    const kept: Command[] = JSON.parse(JSON.stringify(own), tidy) ?? [];
    for (const command of kept) this.passId(this.namesakeOf(command), command);
    this.discord.commands.set(this.serverId ?? 'global', kept);
    this.discord.emit('change');
    return this.commands;
  }

  /** Adds a command, in place of `old` or else of the one with its name. */
  put(command: Command, old = this.namesakeOf(command)): object {
    const added = this.set([...this.commands.filter((other) => other !== old), command]).slice(-1)[0];
    this.passId(old, added);
    return this.show(added);
  }

  show = (command: Command): object => {
    const id = this.discord.idOf(command);
    const added = { id, version: id, application_id: this.discord.world.bot.id, guild_id: this.serverId };
    return { ...added, ...command, description: command.description ?? '' };
  };

  private namesakeOf({ type, name }: Command): Command | undefined {
    return this.commands.find((other) => other.type === type && other.name === name);
  }

  private passId(old: Command | undefined, heir: Command): void {
    if (old) this.discord.commandIds.set(heir, this.discord.idOf(old));
  }
}

const withType = (command: Command): Command => ({
  ...command,
  type: command.type ?? ApplicationCommandType.ChatInput,
});

const untranslated = (commands: object[]): object[] =>
  JSON.parse(JSON.stringify(commands, (key, value) => (key.endsWith('_localizations') ? undefined : value)));

const HANDLERS: Record<string, (scope: Scope, request: Request, id: string) => unknown> = {
  'GET /commands'(scope, { query }) {
    const commands = scope.commands.map(scope.show);
    return query.get('with_localizations') === 'true' ? commands : untranslated(commands);
  },
  'PUT /commands': (scope, { body }) => scope.set(body).map(scope.show),
  'POST /commands': (scope, { body }) => scope.put(withType(body as Command)),
  'GET /commands/*': (scope, _, id) => scope.show(scope.find(id)),
  'PATCH /commands/*': (scope, { body }, id) => scope.put({ ...scope.find(id), ...Object(body) }, scope.find(id)),
  'DELETE /commands/*': (scope, _, id) =>
    void scope.set(scope.commands.toSpliced(scope.commands.indexOf(scope.find(id)), 1)),
};

export const commandRoutes: Routes = {};
for (const [route, handle] of Object.entries(HANDLERS)) {
  commandRoutes[route.replace(' ', ' /applications/*')] = (discord, request, _, id) =>
    handle(new Scope(discord), request, id);
  commandRoutes[route.replace(' ', ' /applications/*/guilds/*')] = (discord, request, _, serverId, id) =>
    handle(new Scope(discord, serverId), request, id);
}
