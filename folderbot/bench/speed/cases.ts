export const SIZES = [10, 100, 1000];
export const START_UP_SIZE = 100;

/** Where the clock starts: at the event, with the Message already built, or at the gateway's parsed packet. */
export const DEPTHS = { event: 'Handler alone', packet: 'Including discord.js' };
export const KINDS = { chat: 'Chat', add: '!add', warn: '!warn' };

export interface Case {
  depth: keyof typeof DEPTHS;
  kind: keyof typeof KINDS;
}

export const CASES: Case[] = [
  { depth: 'event', kind: 'chat' },
  { depth: 'event', kind: 'add' },
  { depth: 'event', kind: 'warn' },
  { depth: 'packet', kind: 'chat' },
  { depth: 'packet', kind: 'add' },
  { depth: 'packet', kind: 'warn' },
];
