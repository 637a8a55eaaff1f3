import { defineCommand } from '#command-base';

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];

/** The list has one name for each zone, but Intl knows the others too, such as Asia/Kolkata. */
function findZone(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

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
      autocomplete: (typed) => ZONES.filter((zone) => zone.toLowerCase().includes(typed.toLowerCase())),
    },
  },
  callback: (_message, { zone }) =>
    `It is ${new Date().toLocaleTimeString('en-GB', { timeZone: zone, timeStyle: 'short' })} in ${zone}.`,
});
