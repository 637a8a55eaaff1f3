import { defineCommand } from '#command-base';
import { findZone, ZONES } from './_zones';

const simplify = (name: string) => name.toLowerCase().replaceAll('_', ' ');

// Discord can list only 25 choices. Autocomplete finds the right ones among hundreds.
export default defineCommand({
  commands: 'time',
  description: 'Tells the time in a time zone',
  slash: true,
  args: {
    zone: {
      type: (_message, phrase) => findZone(phrase),
      description: 'A time zone, like Europe/Paris',
      otherwise: 'Name a time zone, like Europe/Paris or America/New_York.',
      autocomplete: (typed) => ZONES.filter((zone) => simplify(zone).includes(simplify(typed))),
    },
  },
  callback: (_message, { zone }) =>
    `It is ${new Date().toLocaleTimeString('en-GB', { timeZone: zone, timeStyle: 'short' })} in ${zone}.`,
});
