// Detects code that works in the simulation but would fail, or do nothing, on a real server, and shows a development note.
// The wording is in handler/diagnostics/note-table.ts.
import { PermissionFlagsBits as Bits, type PermissionsString } from 'discord.js';
import { currentFile } from '../../handler/basics/dev-mode';
import type { Bot } from '../../handler/bot/bot';
import { invitePermissions } from '../../handler/bot/invite';
import { note } from '../../handler/diagnostics/notes';
import { PRIVILEGED, requirementsOf } from '../../handler/features/listeners/requirements';
import type { SimulatedDiscord } from '../discord/discord';
import { type AllowedMentions, mentionableText } from '../discord/pings';
import type { Post } from '../discord/post';
import type { Channel, Role, Server } from '../discord/world';

const MASS_MENTION = /<@&\d+>|@everyone|@here/g;

/** A mention of a role, @everyone or @here. */
interface MassMention {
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
  /** The mass mentions that people have typed. The bot may repeat one much later, as a reminder does. */
  private readonly typedMentions = new Set<string>();

  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly bot: () => Bot,
  ) {
    discord.prependListener('dispatch', (event, data) => this.recordInput(event, data));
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

  /** Called when the author's code adds a listener for an event, through a collector or with `on`. */
  checkIntent(event: string): void {
    const [inServer, inDm = inServer] = requirementsOf(event).intents;
    if (!inServer) return;
    // A collector does not tell where it listens. That is nearly always where the newest message is.
    const newest = [...this.discord.posts.values()].at(-1);
    const intent = newest && !newest.channel.guild_id ? inDm : inServer;
    if (this.bot().options.intents.has(intent)) return;
    note(this.bot(), 'noIntent', { about: intent, event, portal: PRIVILEGED[intent] });
  }

  private recordInput(
    event: string,
    { author, content, data }: { author?: { bot: boolean }; content?: string; data?: object },
  ): void {
    const isChat = event.startsWith('MESSAGE_') && author?.bot === false;
    if (!isChat && event !== 'INTERACTION_CREATE') return;
    this.lastInput = (content ?? JSON.stringify(data)).toLowerCase();
    for (const [mention] of this.lastInput.matchAll(MASS_MENTION)) this.typedMentions.add(mention);
  }

  /** On a real server, the bot has what @everyone has, what its invite link asks for, and what a channel allows it. */
  private checkPermission(permission: PermissionsString, server: Server, channel?: Channel): void {
    const { world } = this.discord;
    const own = [server.id, world.bot.id, server.roles.find(({ tags }) => tags?.bot_id)?.id];
    const overwrites = (channel && world.homeOf(channel))?.permission_overwrites ?? [];
    const allowed = overwrites.filter(({ id }) => own.includes(id)).map(({ allow }) => allow);
    const grants = (bits: string | bigint) => BigInt(bits) & (Bits[permission] | Bits.Administrator);
    if ([server.roles[0].permissions, ...allowed].some(grants) || grants(invitePermissions(this.bot()))) return;
    // Deferred, so that the note follows the line that says what the bot did.
    queueMicrotask(() => note(this.bot(), 'notInInvite', { about: permission }));
  }

  private checkMentions(post: Post, { parse, roles, users }: AllowedMentions): void {
    const server = this.discord.world.serverOf(post.channel);
    if (!server || post.private) return;
    const massMentions = massMentionsIn(post, server);
    for (const massMention of massMentions) {
      const { id, name: about, role } = massMention;
      if (post.pings.includes(id)) {
        if (!role?.mentionable) this.checkPermission('MentionEveryone', server, post.channel);
      } else if (parse?.includes(role ? 'roles' : 'everyone') || roles?.includes(id)) {
        note(this.bot(), 'crowdNotPermitted', { about, channel: post.channel.name });
      } else if (String(parse) === 'users' && !roles && massMentions.length === 1 && !this.isEcho(massMention, post)) {
        // That is the bot's default, so the author has not chosen silence. Several mass mentions are a listing, not a ping.
        note(this.bot(), 'crowdNotAllowed', { about, allow: role ? 'roles: [role.id]' : "parse: ['everyone']" });
      }
    }

    // A user mention often serves only as a name. It is clearly meant to ping only if `allowedMentions.users` lists it.
    const isIntended = (id: string) =>
      massMentions.some((massMention) => massMention.id === id) || (users?.includes(id) && id !== post.usedBy?.user.id);
    if (post.wasDeferred && post.pings.some(isIntended)) note(this.bot(), 'deferredPing');
  }

  /** Whether the message only repeats a person's text, or reports on a role that they named, as in "bob has @Math". */
  private isEcho({ id, mention, role }: MassMention, post: Post): boolean {
    const wasNamed = role && [id, role.name.toLowerCase()].some((name) => this.lastInput.includes(name));
    return (
      this.typedMentions.has(mention) || Boolean(wasNamed && !mentionableText(post).trimStart().startsWith(mention))
    );
  }
}

/** Skips code spans and blocks, where a mention is meant as text. */
function massMentionsIn(post: Post, { roles }: Server): MassMention[] {
  const mentions = new Set(
    mentionableText(post)
      .replace(/```[\s\S]*?```|`[^`]+`/g, '')
      .match(MASS_MENTION),
  );
  return [...mentions].flatMap((mention): MassMention | [] => {
    if (mention.startsWith('@')) return { id: 'everyone', mention, name: mention };
    const role = roles.slice(1).find(({ id }) => mention === `<@&${id}>`);
    return role ? { id: role.id, mention, name: `@${role.name}`, role } : [];
  });
}
