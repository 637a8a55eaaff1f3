import { defineCommand } from '#command-base';

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];

// Discord can list only 25 choices. Autocomplete finds the right ones among hundreds.
export default defineCommand({
  commands: 'time',
  description: 'Tells the time in a time zone',
  slash: true,
  args: {
    zone: {
      type: ZONES,
      description: 'A time zone, like Europe/Paris',
      otherwise: 'Name a time zone, like Europe/Paris or America/New_York.',
      autocomplete: (typed) => ZONES.filter((zone) => zone.toLowerCase().includes(typed.toLowerCase())),
    },
  },
  callback: (_message, { zone }) =>
    `It is ${new Date().toLocaleTimeString('en-GB', { timeZone: zone, timeStyle: 'short' })} in ${zone}.`,
});
