// The check of a job's `timeZone`.

import { unknownName } from '../basics/report';
import type { Rule } from '../basics/rules';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { offsetAt } from '../features/jobs/schedule';

/** Node takes both names of these places, but lists only the older one. */
const RENAMED: Partial<Record<string, string>> = {
  'Africa/Asmera': 'Africa/Asmara',
  'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
  'America/Catamarca': 'America/Argentina/Catamarca',
  'America/Coral_Harbour': 'America/Atikokan',
  'America/Cordoba': 'America/Argentina/Cordoba',
  'America/Godthab': 'America/Nuuk',
  'America/Indianapolis': 'America/Indiana/Indianapolis',
  'America/Jujuy': 'America/Argentina/Jujuy',
  'America/Louisville': 'America/Kentucky/Louisville',
  'America/Mendoza': 'America/Argentina/Mendoza',
  'Asia/Calcutta': 'Asia/Kolkata',
  'Asia/Katmandu': 'Asia/Kathmandu',
  'Asia/Rangoon': 'Asia/Yangon',
  'Asia/Saigon': 'Asia/Ho_Chi_Minh',
  'Atlantic/Faeroe': 'Atlantic/Faroe',
  'Europe/Kiev': 'Europe/Kyiv',
  'Pacific/Enderbury': 'Pacific/Kanton',
  'Pacific/Ponape': 'Pacific/Pohnpei',
  'Pacific/Truk': 'Pacific/Chuuk',
};

/** Abbreviations, the places that people mean by them, and what Node makes of the first one where that is a surprise. */
const ABBREVIATIONS: [names: string, meant: string[], taken?: string][] = [
  ['BST', ['Europe/London', 'Asia/Dhaka'], 'the time in Bangladesh, not British Summer Time'],
  ['EST EDT ET', ['America/New_York', 'America/Panama'], 'UTC-5 all year, with no daylight saving time'],
  ['MST MDT MT', ['America/Denver', 'America/Phoenix'], 'UTC-7 all year, with no daylight saving time'],
  ['CST CDT CT', ['America/Chicago', 'America/Mexico_City', 'Asia/Shanghai'], 'the time in Chicago, wherever you are'],
  ['IST', ['Asia/Kolkata', 'Europe/Dublin', 'Asia/Jerusalem'], 'the time in India, not in Ireland or Israel'],
  ['AST ADT', ['America/Halifax', 'America/Puerto_Rico', 'Asia/Riyadh'], 'the time in Alaska'],
  ['NST NDT', ['America/St_Johns'], 'the time in New Zealand, not in Newfoundland'],
  ['SST', ['Pacific/Pago_Pago', 'Asia/Singapore'], 'the time in the Solomon Islands'],
  ['ART', ['America/Argentina/Buenos_Aires'], 'the time in Egypt, not in Argentina'],
  ['ECT', ['America/Guayaquil', 'Europe/Paris'], 'the time in Paris, not in Ecuador'],
  ['ACT', ['Australia/Sydney', 'America/Rio_Branco'], 'the time in Darwin, not in Canberra or Acre'],
  ['PRT', ['Europe/Lisbon', 'America/Puerto_Rico'], 'the time in Puerto Rico, not in Portugal'],
  ['PDT PT', ['America/Los_Angeles']],
  ['EEST', ['Europe/Athens', 'Europe/Kyiv']],
  ['AEST AEDT', ['Australia/Sydney', 'Australia/Brisbane']],
];

export const timeZoneName: Rule = (value, _, report) => {
  const zone = String(value);
  const [, meant, taken] = ABBREVIATIONS.find(([names]) => names.split(' ').includes(zone.toUpperCase())) ?? [];
  const write = (places: string[]) => `Write a place, like ${places.map((place) => `'${place}'`).join(' or ')}.`;

  if (tryOrUndefined(() => offsetAt(0, zone)) === undefined) {
    const listed = Intl.supportedValuesOf('timeZone');
    const today = (name: string) => RENAMED[name] ?? name;
    const ending = `/${zone.split('/').at(-1)}`.trim().replaceAll(' ', '_').toLowerCase();
    const city = listed.find((name) => [name, today(name)].some((each) => each.toLowerCase().endsWith(ending)));
    return report.error(
      unknownName('time zone', zone, listed.map(today), write(meant ?? [today(city ?? 'Europe/Paris')])),
    );
  }
  if (meant && taken) report.warn(`The time zone "${zone}" means ${taken}. ${write(meant)}`);
  const [, sign, hours] = zone.match(/^Etc\/GMT([+-])([1-9]\d?)$/i) ?? [];
  if (sign) {
    const offset = `UTC${sign === '+' ? '-' : '+'}${hours}`;
    report.warn(`The time zone "${zone}" means ${offset}: its sign is the wrong way round. ${write(['Europe/Paris'])}`);
  }
};
