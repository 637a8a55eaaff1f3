// Discord tells the person, and never the bot, when an interaction gets no answer. Here the author hears of it.
import { InteractionType } from 'discord.js';
import type { SimulatedDiscord } from '../discord/discord';
import { type Interaction, isLate, TOKEN_LIFE } from '../discord/interaction';

const NAMES: Partial<Record<InteractionType, string>> = {
  [InteractionType.ApplicationCommand]: 'command',
  [InteractionType.MessageComponent]: 'click',
  [InteractionType.ModalSubmit]: 'form',
};

export class Unanswered {
  /** Those that the bot has not yet tried to answer. */
  private readonly open = new Map<string, Interaction>();

  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly isBeingWorkedOn: (id: string) => boolean,
  ) {
    discord.prependListener('dispatch', (event, data) => {
      const interaction = event === 'INTERACTION_CREATE' && discord.interactions.get(Object(data).id);
      if (interaction && NAMES[interaction.type]) this.open.set(interaction.id, interaction);
    });
  }

  /** Whether any can still be answered in time. */
  get pending(): boolean {
    return this.open.size > 0 && [...this.open.values()].some((interaction) => !isLate(interaction));
  }

  /** Sees each of the bot's requests, once served. An answer that Discord refuses is reported as that, and not again here. */
  see(url: string): void {
    const interaction = this.open.get(url.match(/\/interactions\/(\d+)\//)?.[1] ?? '');
    if (!interaction) return;
    this.open.delete(interaction.id);
    const { original } = interaction;
    if (!original?.thinking) return;
    setTimeout(() => {
      // What is still at work may answer in the channel, and is refused if it tries the interaction.
      if (!original.thinking || !this.discord.posts.has(original.id) || this.isBeingWorkedOn(interaction.id)) return;
      this.reject(interaction, 'was deferred, and then got no answer within 15 minutes');
    }, TOKEN_LIFE);
  }

  report(): void {
    for (const interaction of [...this.open.values()].filter(isLate)) {
      this.open.delete(interaction.id);
      this.reject(interaction, 'got no answer within 3 seconds');
    }
  }

  private reject({ user, type, name }: Interaction, what: string): void {
    const text = `Discord would show that this interaction failed: ${user.username}'s ${NAMES[type]}${name ? ` "${name}"` : ''} ${what}.`;
    this.discord.emit('activity', { kind: 'rejected', text });
  }
}
