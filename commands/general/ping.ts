import { defineCommand } from '#command-base';

// `slash: true` makes one command work as both !ping and /ping.
export default defineCommand({
  commands: 'ping',
  description: 'Checks that the bot is there',
  slash: true,
  maxArgs: 0,
  callback: (message) => {
    const { ping } = message.client.ws; // -1 until Discord has answered a first heartbeat
    return ping > 0 ? `Pong! Discord is ${Math.round(ping)} ms away.` : 'Pong!';
  },
});
