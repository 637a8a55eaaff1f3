// German, translated by a model. It says "du". What a type expects is in the nominative, in every sentence.
import type { Messages } from './english';
import { phrasingOf, quote, written } from './phrasing';

const { allOf, anyOf, duration } = phrasingOf('de');

/** "von" would need the dative of a duration, as in "von 2 Tagen", so only numbers and dates get it. */
function between(min?: string, max?: string): string {
  if (min && max && !/\s/.test(min + max)) return `von ${min} bis ${max}`;
  return `(${[min && `mindestens ${min}`, max && `höchstens ${max}`].filter(Boolean).join(', ')})`;
}

export const sentences: Messages = {
  duration,

  failed: 'Entschuldige, beim Ausführen dieses Befehls ist etwas schiefgelaufen.',
  suggestion: (command) => `Diesen Befehl kenne ich nicht. Meintest du ${command}?`,
  prefix: (prefixes) => `Mein Präfix ist hier ${anyOf(prefixes.map(quote))}.`,
  mentionOnly: 'Erwähne mich und nenne dann einen Befehl.',
  subcommands: (usages) => ['Wähle eine dieser Möglichkeiten:', ...usages].join('\n'),
  noSubcommands: 'Dieser Befehl enthält nichts, was du hier verwenden kannst.',
  done: 'Erledigt.',
  removed: 'Diesen Befehl gibt es nicht mehr.',
  outdated: 'Dieser Button oder dieses Menü funktioniert nicht mehr.',
  notOffered: 'Das stand nicht zur Auswahl.',
  tooLate: 'Deine Anfrage kam zu spät bei mir an, deshalb habe ich nichts gemacht. Bitte versuch es noch einmal.',
  formGone: 'Dieses Formular ist nicht mehr geöffnet. Bitte fang noch einmal an.',
  formText: (fields) => `Das hast du geschrieben:\n${written(fields)}`,
  notHere: 'Dafür muss mich erst jemand zu diesem Server hinzufügen.',
  stopping: 'Ich gehe gerade offline. Bitte versuch es noch einmal, wenn ich wieder da bin.',

  guildOnly: 'Dieser Befehl funktioniert nur auf einem Server.',
  ownerOnly: 'Nur der Besitzer des Bots kann diesen Befehl verwenden.',
  permissions: 'Du hast keine Berechtigung für diesen Befehl.',
  role: (name) => `Für diesen Befehl brauchst du die Rolle „${name}“.`,
  channel: (channels) => `Dieser Befehl funktioniert nur in ${anyOf(channels)}.`,
  botPermissions: (names) =>
    `Dafür brauche ich hier die Berechtigung${names[1] ? 'en' : ''} ${allOf(names.map((name) => `„${name}“`))}.`,
  check: 'Du kannst diesen Befehl gerade nicht verwenden.',
  cooldown: (milliseconds) => `Bitte warte ${duration(milliseconds)}, bevor du diesen Befehl wieder verwendest.`,
  locked: 'Dieser Befehl läuft bereits. Warte, bis er fertig ist.',

  syntax: (usage) => (usage ? `Falsche Syntax! Verwende ${usage}` : 'Die Anzahl der Wörter stimmt nicht.'),
  withUsage: (problem, usage) => (usage ? `${problem}\nVerwendung: ${usage}` : problem),
  unnamed: (position) => `Argument ${position}`,
  missing: (name, expected) => `Der Wert für **${name}** fehlt. Erwartet wird ${expected}.`,
  invalid: (name, expected, phrase, problem) =>
    `${quote(phrase)} ist kein gültiger Wert für **${name}**. Erwartet wird ${expected}.${problem ? ` ${problem}` : ''}`,
  leftOver: (phrase, wasTyped) =>
    `${quote(phrase)} ist hier zu viel.${wasTyped ? ' Wenn mehrere Wörter zusammengehören, setze sie in "Anführungszeichen".' : ''}`,
  unusable: 'Mit dieser Eingabe kann ich nichts anfangen.',
  thatFile: 'diese Datei',

  expected: {
    text: 'ein Text',
    number: 'eine Zahl',
    integer: 'eine ganze Zahl',
    boolean: 'ja oder nein',
    url: 'ein Link mit http:// oder https:// am Anfang',
    date: 'ein Datum wie 2030-12-31',
    duration: 'eine Dauer wie 1h30m',
    color: 'eine Farbe wie #ff8800',
    user: 'ein Nutzer',
    member: 'ein Mitglied dieses Servers',
    members: 'der Anfang eines Mitgliedsnamens',
    role: 'eine Rolle',
    channel: 'ein Kanal',
    textChannel: 'ein Textkanal',
    voiceChannel: 'ein Sprachkanal',
    emoji: 'ein Emoji',
    message: 'der Link oder die ID einer Nachricht',
    attachment: 'eine angehängte Datei',
    command: 'der Name eines Befehls',
    pattern: 'ein Text im richtigen Format',
    custom: 'ein gültiger Wert',
    anyOf,
    allOf,
    range: (kind, min, max) => `${kind} ${between(min, max)}`,
    length(kind, min, max) {
      if (min && max) return `${kind} mit ${min} bis ${max} Zeichen`;
      return `${kind} mit ${min ? `mindestens ${min}` : `höchstens ${max}`} Zeichen`;
    },
  },

  problems: {
    comma: 'Dieses Trennzeichen ist nicht eindeutig: Schreib 1000 oder 1,5, ohne Tausendertrennzeichen.',
    thousands: (whole, decimal) =>
      `Das ist nicht eindeutig: Schreib ${quote(whole)} für die ganze Zahl oder ${quote(decimal)} für die Kommazahl.`,
    fraction: 'Verwende nur Ziffern.',
    tooLarge: 'Das ist zu groß.',
    outOfRange: 'Das liegt außerhalb des erlaubten Bereichs.',
    rejected: 'Dieser Wert ist nicht erlaubt.',
    dateOrder: 'Tag und Monat sind so nicht eindeutig: Schreib JJJJ-MM-TT.',
    noSuchDate: 'Diesen Tag oder diese Uhrzeit gibt es nicht.',
    noUnit: 'Häng eine Einheit an, ohne Leerzeichen davor: 10s, 10m, 10h oder 10d.',
    unevenUnit: 'Monate und Jahre sind nicht immer gleich lang: Verwende Tage oder Wochen.',
    monthOrMinute:
      'Ein großes M kann Monate oder Minuten bedeuten: Schreib ein kleines m für Minuten oder verwende Tage.',
    hiddenChannel: 'Diesen Kanal kann ich nicht sehen.',
    perhapsHidden: 'Falls es diesen Kanal gibt, kann ich ihn nicht sehen.',
    notFound: 'Das konnte ich hier nicht finden.',
    guildOnly: 'Das funktioniert nur auf einem Server.',
    tooManyNames: 'Zu diesem Namen gibt es zu viele Treffer: Verwende eine Erwähnung oder eine ID.',
    tooManyLookups: 'Das sind zu viele Suchanfragen für eine Nachricht.',
    ambiguous: (names) => `Das könnte ${anyOf(names.map(quote))} sein: Verwende eine Erwähnung oder eine ID.`,
  },

  yes: ['ja', 'j', 'wahr', 'an', 'aktivieren', 'aktiviert'],
  no: ['nein', 'n', 'falsch', 'aus', 'deaktivieren', 'deaktiviert'],

  durationWords: {
    millisecond: ['Millisekunde', 'Millisekunden'],
    second: ['Sek', 'Sekunde', 'Sekunden'],
    minute: ['Minute', 'Minuten'],
    hour: ['Std', 'Stunde', 'Stunden'],
    day: ['T', 'Tag', 'Tage', 'Tagen'],
    week: ['Wo', 'Woche', 'Wochen'],
    month: ['Monat', 'Monate', 'Monaten'],
    year: ['Jahr', 'Jahre', 'Jahren'],
    and: ['und'],
  },

  decimalMark: ',',

  prompt: {
    cancelWord: 'abbrechen',
    stopWord: 'fertig',
    start: (name, expected, cancelWord) =>
      `Ich brauche einen Wert für **${name}**. Erwartet wird ${expected}. Mit \`${cancelWord}\` beendest du den Befehl.`,
    startList: (name, expected, cancelWord, stopWord) =>
      `Ich brauche Werte für **${name}**. Pro Nachricht wird ${expected} erwartet. Schreib am Ende \`${stopWord}\`. Mit \`${cancelWord}\` beendest du den Befehl.`,
    retry: (problem, cancelWord) => `${problem} Versuch es noch einmal oder schreib \`${cancelWord}\`.`,
    timeout: 'Du hast nicht rechtzeitig geantwortet, deshalb habe ich den Befehl abgebrochen.',
    ended: 'Das war der letzte Versuch, deshalb habe ich den Befehl abgebrochen.',
    cancel: 'Abgebrochen.',
  },

  helpPage: {
    heading: 'Das kannst du verwenden:',
    noFolder: 'Sonstiges',
    details: (help) => `Mehr erfährst du mit ${help} <Befehl>`,
    unknown: 'Dazu gibt es keine Hilfe. Nenne mir den Namen eines Befehls.',
    aliases: (names) => `Weitere Namen: ${names.join(', ')}`,
  },

  permissionNames: {
    CreateInstantInvite: 'Einladung erstellen',
    KickMembers: 'Mitglieder kicken',
    BanMembers: 'Mitglieder bannen',
    Administrator: 'Administrator',
    ManageChannels: 'Kanäle verwalten',
    ManageGuild: 'Server verwalten',
    AddReactions: 'Reaktionen hinzufügen',
    ViewAuditLog: 'Audit-Log einsehen',
    PrioritySpeaker: 'Very Important Speaker',
    Stream: 'Video',
    ViewChannel: 'Kanal ansehen',
    SendMessages: 'Nachrichten senden',
    SendTTSMessages: 'Text-zu-Sprache-Nachrichten senden',
    ManageMessages: 'Nachrichten verwalten',
    EmbedLinks: 'Links einbetten',
    AttachFiles: 'Dateien anhängen',
    ReadMessageHistory: 'Nachrichtenverlauf anzeigen',
    MentionEveryone: 'Alle erwähnen',
    UseExternalEmojis: 'Externe Emojis verwenden',
    ViewGuildInsights: 'Server-Einblicke anzeigen',
    Connect: 'Verbinden',
    Speak: 'Sprechen',
    MuteMembers: 'Mitglieder stummschalten',
    DeafenMembers: 'Ein- und Ausgabe von Mitgliedern deaktivieren',
    MoveMembers: 'Mitglieder verschieben',
    UseVAD: 'Sprachaktivierung verwenden',
    ChangeNickname: 'Nickname ändern',
    ManageNicknames: 'Nicknames verwalten',
    ManageRoles: 'Rollen verwalten',
    ManageWebhooks: 'WebHooks verwalten',
    ManageGuildExpressions: 'Ausdrücke verwalten',
    UseApplicationCommands: 'Anwendungsbefehle verwenden',
    RequestToSpeak: 'Redeanfrage stellen',
    ManageEvents: 'Events verwalten',
    ManageThreads: 'Threads verwalten',
    CreatePublicThreads: 'Öffentliche Threads erstellen',
    CreatePrivateThreads: 'Private Threads erstellen',
    UseExternalStickers: 'Externe Sticker verwenden',
    SendMessagesInThreads: 'Nachrichten in Threads senden',
    UseEmbeddedActivities: 'Aktivitäten nutzen',
    ModerateMembers: 'Mitglieder ins Timeout schicken',
    ViewCreatorMonetizationAnalytics: 'Monetarisierungsstatistiken anzeigen',
    UseSoundboard: 'Soundboard verwenden',
    CreateGuildExpressions: 'Ausdrücke erstellen',
    CreateEvents: 'Events erstellen',
    UseExternalSounds: 'Externe Sounds verwenden',
    SendVoiceMessages: 'Sprachnachrichten senden',
    SetVoiceChannelStatus: 'Sprachkanalstatus festlegen',
    SendPolls: 'Umfragen erstellen',
    UseExternalApps: 'Externe Apps verwenden',
    PinMessages: 'Nachrichten anheften',
    BypassSlowmode: 'Slow-Modus umgehen',
  },
};
