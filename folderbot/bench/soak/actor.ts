import { InteractionType } from 'discord.js';
import { controlsOf } from '../../playground/discord/components';
import type { SimulatedDiscord } from '../../playground/discord/discord';
import type { Post } from '../../playground/discord/post';
import { UserActions } from '../../playground/discord/user-actions';
import type { Random } from '../random';
import type { Person } from './crowd';
import type { Ledger } from './ledger';

export interface Stage {
  discord: SimulatedDiscord;
  ledger: Ledger;
  random: Random;
}

/** What one person can do. Each act names the run that must come of it; with none named, nothing may run. */
export class Actor {
  constructor(
    readonly person: Person,
    readonly stage: Stage,
    /** Whether the bot's messages to this person's channel are failing. */
    readonly cutOff: boolean,
  ) {}

  say(text: string, run?: string, extra?: object): Post {
    const post = this.stage.discord.type(this.person.user, this.person.channel, text, [], extra);
    this.expect(post.id, text, run);
    return post;
  }

  command(text: string, run?: string, extra?: object): Post {
    return this.say(this.person.community.prefix + text, run, extra);
  }

  editCommand(post: Post, text: string, run?: string): void {
    this.stage.discord.edit(post, this.person.community.prefix + text);
    this.expect(post.id, `${post.content} (an edit)`, run);
  }

  /** Discord sends a message again: after a reconnect, or as an update when it is pinned. */
  repeat(post: Post, event: 'MESSAGE_CREATE' | 'MESSAGE_UPDATE'): void {
    this.stage.discord.announce(event, post);
    this.expect(post.id, `${post.content} (repeated as ${event})`);
  }

  slash(name: string, run?: string, options: object[] = []): void {
    const { discord } = this.stage;
    const data = { id: discord.world.bot.id, type: 1, name, options };
    const { id } = discord.interact(this.person.user, this.person.channel, InteractionType.ApplicationCommand, data);
    this.expect(id, `/${name}`, run);
  }

  direct(text: string, run?: string): void {
    const { discord, ledger } = this.stage;
    ledger.direct++;
    this.expect(discord.type(this.person.user, discord.world.dmWith(this.person.user), text).id, `${text} (a DM)`, run);
  }

  /** Clicks the button in the answer to that message, if an answer got through. */
  click(command: Post, run: string): void {
    const { discord } = this.stage;
    const post = discord.postsIn(command.channel).find(({ replyTo }) => replyTo === command);
    if (post)
      this.expect(new UserActions(discord).click(this.person.user, post, controlsOf(post)[0]).id, 'a click', run);
  }

  submit(values: Record<string, string>, run?: string): void {
    this.expect(new UserActions(this.stage.discord).submit(this.person.user, values).id, 'a form', run);
  }

  private expect(id: string, text: string, run?: string): void {
    const { user, roles, channel } = this.person;
    this.stage.ledger.sent(id, `${text.slice(0, 80)}, from ${user.username} [${roles}] in #${channel.name}`, run);
  }
}
