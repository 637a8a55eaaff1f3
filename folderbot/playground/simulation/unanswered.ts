// Reports interactions that get no response. Discord shows that only to the user, and never tells the bot.
import { InteractionType } from 'discord.js';
import type { SimulatedDiscord } from '../discord/discord';
import { type Interaction, missedResponseDeadline, TOKEN_TTL } from '../discord/interaction';

const NAMES: Partial<Record<InteractionType, string>> = {
  [InteractionType.ApplicationCommand]: 'command',
  [InteractionType.MessageComponent]: 'click',
  [InteractionType.ModalSubmit]: 'form',
};

export class UnansweredInteractions {
  /** The interactions that the bot has not yet tried to answer, by ID. */
  private readonly open = new Map<string, Interaction>();

  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly isInFlight: (id: string) => boolean,
  ) {
    discord.prependListener('dispatch', (event, data) => {
      const interaction = event === 'INTERACTION_CREATE' && 'id' in data && discord.interactions.get(String(data.id));
      if (interaction && NAMES[interaction.type]) this.open.set(interaction.id, interaction);
    });
  }

  /** Whether any can still be answered in time. */
  get pending(): boolean {
    return this.open.size > 0 && [...this.open.values()].some((interaction) => !missedResponseDeadline(interaction));
  }

  /** Called after each of the bot's REST requests. A rejected response counts too, since its API error is reported already. */
  onRequest(url: string): void {
    const interaction = this.open.get(url.match(/\/interactions\/(\d+)\//)?.[1] ?? '');
    if (!interaction) return;
    this.open.delete(interaction.id);
    const { original } = interaction;
    if (!original?.thinking) return;
    setTimeout(() => {
      // A command that is still running may answer in the channel, and gets an API error if it uses the expired token.
      if (!original.thinking || !this.discord.posts.has(original.id) || this.isInFlight(interaction.id)) return;
      this.reject(interaction, 'was deferred, and then got no answer within 15 minutes');
    }, TOKEN_TTL);
  }

  reportExpired(): void {
    for (const interaction of [...this.open.values()].filter(missedResponseDeadline)) {
      this.open.delete(interaction.id);
      this.reject(interaction, 'got no answer within 3 seconds');
    }
  }

  private reject({ user, type, name }: Interaction, what: string): void {
    const text = `Discord would show that this interaction failed: ${user.username}'s ${NAMES[type]}${name ? ` "${name}"` : ''} ${what}.`;
    this.discord.emit('activity', { kind: 'rejected', text });
  }
}
