// What passes in the simulation, and would fail or fall silent on a real server. The wording is in note-table.ts.
import { PermissionFlagsBits as Bits, type PermissionsString } from 'discord.js';
import { currentFile } from '../../handler/basics/dev-mode';
import type { Bot } from '../../handler/bot/bot';
import { invitePermissions } from '../../handler/bot/invite';
import { note } from '../../handler/diagnostics/notes';
import { PRIVILEGED, requirementsOf } from '../../handler/features/listeners/requirements';
import type { SimulatedDiscord } from '../discord/discord';
import { type AllowedMentions, textOf } from '../discord/pings';
import type { Post } from '../discord/post';
import type { Channel, Role, Server } from '../discord/world';

const CROWD = /<@&\d+>|@everyone|@here/g;

/** A role, or everyone, as a message mentions it. */
interface Crowd {
  /** As in a post's `pings`. */
  id: string;
  mention: string;
  name: string;
  role?: Role;
}

export class Pitfalls {
  /** The file that sent each message. */
  private readonly senders = new WeakMap<Post, string | undefined>();
  /** What a person last typed, picked or sent in a form, in lower case. */
  private lastInput = '';
  /** The mentions of crowds that people have typed. The bot may repeat one much later, as a reminder does. */
  private readonly typed = new Set<string>();

  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly bot: () => Bot,
  ) {
    discord.prependListener('dispatch', (event, data) => this.listenIn(event, Object(data)));
    discord.on('permitted', (permission, server, channel) => this.checkPermission(permission, server, channel));
    discord.on('mentions', (post, allowed) => {
      this.senders.set(post, currentFile());
      this.checkMentions(post, allowed ?? {});
    });
    discord.on('shutOut', ({ name }) => {
      if (!(invitePermissions(bot()) & Bits.Administrator)) note(bot(), 'shutOut', { channel: name });
    });
    discord.on('pickedAgain', (post) => note(bot(), 'pickedAgain', { file: this.senders.get(post) }));
  }

  /** The author's code has begun to wait for an event, through a collector or with `on`. */
  checkWait(event: string): void {
    const [inServer, inDm = inServer] = requirementsOf(event).intents;
    if (!inServer) return;
    // A collector does not tell where it listens. That is nearly always where the newest message is.
    const newest = [...this.discord.posts.values()].at(-1);
    const intent = newest && !newest.channel.guild_id ? inDm : inServer;
    if (this.bot().options.intents.has(intent)) return;
    note(this.bot(), 'noIntent', { about: intent, event, portal: PRIVILEGED[intent] });
  }

  private listenIn(
    event: string,
    { author, content, data }: { author?: { bot: boolean }; content?: string; data?: object },
  ): void {
    const isChat = event.startsWith('MESSAGE_') && author?.bot === false;
    if (!isChat && event !== 'INTERACTION_CREATE') return;
    this.lastInput = (content ?? JSON.stringify(data)).toLowerCase();
    for (const [mention] of this.lastInput.matchAll(CROWD)) this.typed.add(mention);
  }

  /** On a real server, the bot has what @everyone has, what its invite link asks for, and what a channel allows it. */
  private checkPermission(permission: PermissionsString, server: Server, channel?: Channel): void {
    const { world } = this.discord;
    const own = [server.id, world.bot.id, server.roles.find(({ tags }) => tags?.bot_id)?.id];
    const overwrites = (channel && world.homeOf(channel))?.permission_overwrites ?? [];
    const allowed = overwrites.filter(({ id }) => own.includes(id)).map(({ allow }) => allow);
    const grants = (bits: string | bigint) => BigInt(bits) & (Bits[permission] | Bits.Administrator);
    if ([server.roles[0].permissions, ...allowed].some(grants) || grants(invitePermissions(this.bot()))) return;
    // It reads better after the line that says what the bot did.
    queueMicrotask(() => note(this.bot(), 'notInInvite', { about: permission }));
  }

  private checkMentions(post: Post, { parse, roles, users }: AllowedMentions): void {
    const server = this.discord.world.serverOf(post.channel);
    if (!server || post.private) return;
    const crowds = crowdsIn(post, server);
    for (const crowd of crowds) {
      const { id, name: about, role } = crowd;
      if (post.pings.includes(id)) {
        if (!role?.mentionable) this.checkPermission('MentionEveryone', server, post.channel);
      } else if (parse?.includes(role ? 'roles' : 'everyone') || roles?.includes(id)) {
        note(this.bot(), 'crowdNotPermitted', { about, channel: post.channel.name });
      } else if (String(parse) === 'users' && !roles && crowds.length === 1 && !this.isRepeated(crowd, post)) {
        // That is the bot's default, so the author has not chosen silence. Several crowds are a list, not a call.
        note(this.bot(), 'crowdNotAllowed', { about, allow: role ? 'roles: [role.id]' : "parse: ['everyone']" });
      }
    }

    // A person's mention is often only their name. That it must notify shows only where the author has listed them.
    const isMeant = (id: string) =>
      crowds.some((crowd) => crowd.id === id) || (users?.includes(id) && id !== post.usedBy?.user.id);
    if (post.wasDeferred && post.pings.some(isMeant)) note(this.bot(), 'deferredPing');
  }

  /** Whether the message only repeats a person's text, or reports on a role that they named, as in "bob has @Math". */
  private isRepeated({ id, mention, role }: Crowd, post: Post): boolean {
    const wasNamed = role && [id, role.name.toLowerCase()].some((name) => this.lastInput.includes(name));
    return this.typed.has(mention) || Boolean(wasNamed && !textOf(post).trimStart().startsWith(mention));
  }
}

/** In code, a mention is meant as text. */
function crowdsIn(post: Post, { roles }: Server): Crowd[] {
  const mentions = new Set(
    textOf(post)
      .replace(/```[\s\S]*?```|`[^`]+`/g, '')
      .match(CROWD),
  );
  return [...mentions].flatMap((mention): Crowd | [] => {
    if (mention.startsWith('@')) return { id: 'everyone', mention, name: mention };
    const role = roles.slice(1).find(({ id }) => mention === `<@&${id}>`);
    return role ? { id: role.id, mention, name: `@${role.name}`, role } : [];
  });
}
