/** What the playground itself understands. Every other line goes to the bot. */
export const CONTROLS: Record<string, [takes: string, does: string]> = {
  ':as': ['<person>', 'be someone else'],
  ':in': ['<channel>', 'go to another channel, or to dm'],
  ':who': ['', 'list the people, their roles and the channels'],
  ':edit': ['<text>', 'edit your last message'],
  ':click': ['<label>', 'click a button'],
  ':attach': ['<name>', 'attach a made-up file to your next message'],
  ':help': ['', 'show this list'],
  ':quit': ['', 'leave (or press Ctrl-C)'],
};
