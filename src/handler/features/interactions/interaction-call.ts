import type { AutocompleteInteraction, ChatInputCommandInteraction, SendableChannels } from 'discord.js';
import { messages } from '../../../messages';
import { reasonOf } from '../../basics/log';
import type { Bot, Call, Command } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { NO_PINGS, toPayload } from '../answers/payload';
import { Responder } from './responder';

type Interaction = ChatInputCommandInteraction | AutocompleteInteraction;

/** The command or subcommand that an interaction is for. Discord may still list one that has been removed. */
export function commandFor({ commandName, options }: Interaction, bot: Bot): Command | undefined {
  const path = [commandName, options.getSubcommandGroup(false), options.getSubcommand(false)].filter(Boolean).join(' ');
  const found = bot.commands.find(path, (command) => command.inSlash);
  return found?.text === '' ? found.command : undefined;
}

/** An interaction, dressed as the `message` that guards, types and callbacks know. */
export function messageFor(interaction: Interaction, reply: CommandMessage['reply']): CommandMessage {
  return {
    author: interaction.user,
    member: interaction.inCachedGuild() ? interaction.member : null,
    guild: interaction.guild,
    channel: interaction.channel as SendableChannels,
    client: interaction.client,
    createdTimestamp: interaction.createdTimestamp,
    slash: interaction as ChatInputCommandInteraction,
    reply,
  };
}

/** A command used as `/name`. */
class SlashCall implements Call {
  readonly prefix = '/';
  readonly message: CommandMessage;
  readonly responder: Responder;
  text: string;
  handovers = 0;
  ephemeral = false;

  constructor(
    readonly bot: Bot,
    interaction: ChatInputCommandInteraction,
    public name: string,
  ) {
    this.responder = new Responder(interaction, () => this.ephemeral);
    this.message = messageFor(interaction, async (answer) => {
      const payload = toPayload(answer);
      if (!payload) throw new Error('reply() was given nothing to send.');
      return this.responder.send(payload);
    });
    const given = interaction.options.data
      .flatMap((option) => option.options ?? option)
      .flatMap((option) => option.options ?? option);
    this.text = given
      .map((option) => option.value)
      .join(' ')
      .trim();
  }

  async answer(answer: unknown): Promise<void> {
    const payload = toPayload(answer);
    if (payload) await this.responder.send(payload);
  }

  async refuse(answer: unknown): Promise<void> {
    try {
      await this.answer({
        ...NO_PINGS,
        ...(toPayload(answer) ?? { content: messages.prompt.cancel }),
        ephemeral: true,
      });
    } catch (error) {
      this.bot.log(`Could not answer /${this.name}: ${reasonOf(error)}`);
    }
  }
}

export async function handleSlash(interaction: ChatInputCommandInteraction, bot: Bot): Promise<void> {
  const command = commandFor(interaction, bot);
  const call = new SlashCall(bot, interaction, command?.name ?? interaction.commandName);
  if (bot.stopping) await call.refuse(messages.stopping);
  else if (!command) await call.refuse(messages.removed);
  else if (!interaction.channel || interaction.inRawGuild()) await call.refuse(messages.notHere);
  else await command.run(call);
  await call.responder.finish();
}
