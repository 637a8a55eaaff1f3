// Routes that register slash and context menu commands, globally or in one server.
import { ApplicationCommandType, RESTJSONErrorCodes as Code } from 'discord.js';
import { assertRequest, orNotFound } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import type { RegisteredCommand } from '../interaction';
import { validateCommands } from '../validation/commands';
import { array, object } from '../validation/schema';
import type { Request, Routes } from './route';

class CommandScope {
  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly serverId?: string,
  ) {
    const reachable = !serverId || discord.world.serverById(serverId);
    assertRequest(reachable, Code.MissingAccess, 'Missing Access: the bot is not in that server.', 403);
  }

  get commands(): RegisteredCommand[] {
    return this.discord.commands.get(this.serverId ?? 'global') ?? [];
  }

  find(id: string): RegisteredCommand {
    const command = this.commands.find((each) => this.discord.idOf(each) === id);
    return orNotFound(command, Code.UnknownApplicationCommand, 'application command');
  }

  /** Replaces all commands. Like Discord, it drops false and empty fields, and a re-registered command keeps its ID. */
  overwrite(body: unknown): RegisteredCommand[] {
    array(object({}), 0, 130)(body, 'the commands');
    const commands = (body as RegisteredCommand[]).map(withDefaultType);
    validateCommands(commands);
    const stripped = commands.map((it) => ({
      ...it,
      id: undefined,
      application_id: undefined,
      guild_id: undefined,
      version: undefined,
    }));
    const omitFalseAndEmpty = (_: string, value: unknown) =>
      value === false || value === '' || (Array.isArray(value) && value.length === 0) ? undefined : value;
    const stored: RegisteredCommand[] = JSON.parse(JSON.stringify(stripped), omitFalseAndEmpty) ?? [];
    for (const command of stored) this.inheritId(this.findSameName(command), command);
    this.discord.commands.set(this.serverId ?? 'global', stored);
    this.discord.emit('change');
    return this.commands;
  }

  /** Adds a command, replacing `old`, which defaults to the command with the same name and type. */
  upsert(command: RegisteredCommand, old = this.findSameName(command)): object {
    const added = this.overwrite([...this.commands.filter((other) => other !== old), command]).slice(-1)[0];
    this.inheritId(old, added);
    return this.toPayload(added);
  }

  toPayload = (command: RegisteredCommand): object => {
    const id = this.discord.idOf(command);
    const added = { id, version: id, application_id: this.discord.world.bot.id, guild_id: this.serverId };
    return { ...added, ...command, description: command.description ?? '' };
  };

  private findSameName({ type, name }: RegisteredCommand): RegisteredCommand | undefined {
    return this.commands.find((other) => other.type === type && other.name === name);
  }

  private inheritId(old: RegisteredCommand | undefined, replacement: RegisteredCommand): void {
    if (old) this.discord.commandIds.set(replacement, this.discord.idOf(old));
  }
}

const withDefaultType = (command: RegisteredCommand): RegisteredCommand => ({
  ...command,
  type: command.type ?? ApplicationCommandType.ChatInput,
});

const withoutLocalizations = (commands: object[]): object[] =>
  JSON.parse(JSON.stringify(commands, (key, value) => (key.endsWith('_localizations') ? undefined : value)));

const HANDLERS: Record<string, (scope: CommandScope, request: Request<object>, id: string) => unknown> = {
  'GET /commands'(scope, { query }) {
    const commands = scope.commands.map(scope.toPayload);
    return query.get('with_localizations') === 'true' ? commands : withoutLocalizations(commands);
  },
  'PUT /commands': (scope, { body }) => scope.overwrite(body).map(scope.toPayload),
  'POST /commands': (scope, { body }) => scope.upsert(withDefaultType(body as RegisteredCommand)),
  'GET /commands/*': (scope, _, id) => scope.toPayload(scope.find(id)),
  'PATCH /commands/*': (scope, { body }, id) => scope.upsert({ ...scope.find(id), ...body }, scope.find(id)),
  'DELETE /commands/*': (scope, _, id) =>
    void scope.overwrite(scope.commands.toSpliced(scope.commands.indexOf(scope.find(id)), 1)),
};

export const commandRoutes: Routes = {};
for (const [route, handle] of Object.entries(HANDLERS)) {
  commandRoutes[route.replace(' ', ' /applications/*')] = (discord, request, _, id) =>
    handle(new CommandScope(discord), request, id);
  commandRoutes[route.replace(' ', ' /applications/*/guilds/*')] = (discord, request, _, serverId, id) =>
    handle(new CommandScope(discord, serverId), request, id);
}
