// Spanish, translated by a model. It says "tú".
import type { Messages } from './english';
import { phrasingOf, quote, written } from './phrasing';

const { allOf, anyOf, duration } = phrasingOf('es');

function between(min?: string, max?: string): string {
  if (min && max) return `de ${min} a ${max}`;
  return min ? `igual o superior a ${min}` : `igual o inferior a ${max}`;
}

export const sentences: Messages = {
  duration,

  failed: 'Lo siento, algo salió mal al ejecutar ese comando.',
  suggestion: (command) => `No conozco ese comando. ¿Quisiste decir ${command}?`,
  prefix: (prefixes) => `Mi prefijo aquí es ${anyOf(prefixes.map(quote))}.`,
  mentionOnly: 'Mencióname y escribe a continuación un comando.',
  subcommands: (usages) => ['Elige una de estas opciones:', ...usages].join('\n'),
  noSubcommands: 'Ese comando no tiene nada que puedas usar aquí.',
  done: 'Hecho.',
  removed: 'Ese comando ya no existe.',
  outdated: 'Ese botón o menú ya no funciona.',
  notOffered: 'Esa no era una de las opciones.',
  tooLate: 'Tu solicitud me llegó demasiado tarde, así que no hice nada. Inténtalo de nuevo.',
  formGone: 'Ese formulario ya no está abierto. Empieza de nuevo.',
  formText: (fields) => `Esto es lo que escribiste:\n${written(fields)}`,
  notHere: 'Para eso, primero tienen que añadirme a este servidor.',
  stopping: 'Voy a desconectarme. Inténtalo de nuevo cuando vuelva a estar en línea.',

  guildOnly: 'Este comando solo funciona en un servidor.',
  ownerOnly: 'Solo el propietario del bot puede usar este comando.',
  permissions: 'No tienes permiso para usar este comando.',
  role: (name) => `Necesitas el rol "${name}" para usar este comando.`,
  channel: (channels) => `Este comando solo funciona en ${anyOf(channels)}.`,
  botPermissions: (names) =>
    `Para hacer eso aquí, necesito ${names[1] ? 'los permisos' : 'el permiso'} ${allOf(names)}.`,
  check: 'No puedes usar este comando en este momento.',
  cooldown: (milliseconds) => `Espera ${duration(milliseconds)} antes de volver a usar este comando.`,
  locked: 'Este comando ya se está ejecutando. Espera a que termine.',

  syntax: (usage) => (usage ? `¡Sintaxis incorrecta! Usa ${usage}` : 'La cantidad de palabras no es correcta.'),
  withUsage: (problem, usage) => (usage ? `${problem}\nUso: ${usage}` : problem),
  unnamed: (position) => `argumento ${position}`,
  missing: (name, expected) => `Falta el valor de **${name}**: debe ser ${expected}.`,
  invalid: (name, expected, phrase, problem) =>
    `${quote(phrase)} no sirve como valor de **${name}**: debe ser ${expected}.${problem ? ` ${problem}` : ''}`,
  leftOver: (phrase, wasTyped) =>
    `Sobra ${quote(phrase)}.${wasTyped ? ' Si varias palabras van juntas, ponlas entre "comillas".' : ''}`,
  unusable: 'No puedo usar esos datos.',
  thatFile: 'ese archivo',

  expected: {
    text: 'un texto',
    number: 'un número',
    integer: 'un número entero',
    boolean: 'sí o no',
    url: 'un enlace que empiece por http:// o https://',
    date: 'una fecha como 2030-12-31',
    duration: 'una duración como 1h30m',
    color: 'un color como #ff8800',
    user: 'un usuario',
    member: 'un miembro de este servidor',
    members: 'el principio del nombre de un miembro',
    role: 'un rol',
    channel: 'un canal',
    textChannel: 'un canal de texto',
    voiceChannel: 'un canal de voz',
    emoji: 'un emoji',
    message: 'el enlace o el ID de un mensaje',
    attachment: 'un archivo adjunto',
    command: 'el nombre de un comando',
    pattern: 'un texto con el formato correcto',
    custom: 'un valor válido',
    anyOf,
    allOf,
    range: (kind, min, max) => `${kind}${kind.includes(' como ') ? ',' : ''} ${between(min, max)}`,
    length(kind, min, max) {
      const unit = (max ?? min) === '1' ? 'carácter' : 'caracteres';
      if (min && max) return `${kind} de ${min} a ${max} ${unit}`;
      return min ? `${kind} de al menos ${min} ${unit}` : `${kind} de ${max} ${unit} como máximo`;
    },
  },

  problems: {
    comma: 'Ese separador es ambiguo: escribe 1000 o 1,5, sin separar los miles.',
    thousands: (whole, decimal) =>
      `Ese separador es ambiguo: escribe ${quote(whole)} si es un número entero, o ${quote(decimal)} si lleva decimales.`,
    fraction: 'Escríbelo solo con cifras.',
    tooLarge: 'Es demasiado grande.',
    outOfRange: 'Está fuera de los límites.',
    rejected: 'Ese valor no está permitido.',
    dateOrder: 'No queda claro cuál es el día y cuál el mes: escribe AAAA-MM-DD.',
    noSuchDate: 'Esa fecha u hora no existe.',
    noUnit: 'Añade una unidad, sin espacio delante: 10s, 10m, 10h o 10d.',
    unevenUnit: 'Los meses y los años no duran siempre lo mismo: usa días o semanas.',
    monthOrMinute:
      'La M mayúscula puede significar meses o minutos: escribe una m minúscula para los minutos, o usa días.',
    hiddenChannel: 'No puedo ver ese canal.',
    perhapsHidden: 'Si ese canal existe, no puedo verlo.',
    notFound: 'No lo encuentro aquí.',
    guildOnly: 'Eso solo funciona en un servidor.',
    tooManyNames: 'Ese nombre da demasiados resultados: usa una mención o un ID.',
    tooManyLookups: 'Son demasiadas búsquedas para un solo mensaje.',
    ambiguous: (names) => `Podría ser ${anyOf(names.map(quote))}: usa una mención o un ID.`,
  },

  yes: ['sí', 'si', 's', 'verdadero', 'activar', 'activado'],
  no: ['no', 'n', 'falso', 'desactivar', 'desactivado'],

  durationWords: {
    millisecond: ['milisegundo', 'milisegundos'],
    second: ['seg', 'segs', 'segundo', 'segundos'],
    minute: ['minuto', 'minutos'],
    hour: ['hora', 'horas'],
    day: ['día', 'días', 'dia', 'dias'],
    week: ['sem', 'semana', 'semanas'],
    month: ['mes', 'meses'],
    year: ['año', 'años', 'ano', 'anos'],
    and: ['y'],
  },

  decimalMark: ',',

  prompt: {
    cancelWord: 'cancelar',
    stopWord: 'parar',
    start: (name, expected, cancelWord) =>
      `Necesito un valor para **${name}**. Envía ${expected}, o escribe \`${cancelWord}\` para salir.`,
    startList: (name, expected, cancelWord, stopWord) =>
      `Necesito valores para **${name}**. Envía ${expected} en cada mensaje. Escribe \`${stopWord}\` cuando termines, o \`${cancelWord}\` para salir.`,
    retry: (problem, cancelWord) => `${problem} Inténtalo de nuevo o escribe \`${cancelWord}\`.`,
    timeout: 'No llegó ninguna respuesta a tiempo, así que cancelé el comando.',
    ended: 'Ese era el último intento, así que cancelé el comando.',
    cancel: 'Cancelado.',
  },

  helpPage: {
    heading: 'Esto es lo que puedes usar:',
    noFolder: 'otros',
    details: (help) => `Para ver los detalles, usa ${help} <comando>`,
    unknown: 'No hay ayuda sobre eso. Indica el nombre de un comando.',
    aliases: (names) => `Otros nombres: ${names.join(', ')}`,
  },

  permissionNames: {
    CreateInstantInvite: 'Crear invitación',
    KickMembers: 'Expulsar miembros',
    BanMembers: 'Banear miembros',
    Administrator: 'Administrador',
    ManageChannels: 'Gestionar canales',
    ManageGuild: 'Gestionar servidor',
    AddReactions: 'Añadir reacciones',
    ViewAuditLog: 'Ver el registro de auditoría',
    PrioritySpeaker: 'Prioridad de palabra',
    Stream: 'Vídeo',
    ViewChannel: 'Ver canal',
    SendMessages: 'Enviar mensajes',
    SendTTSMessages: 'Enviar mensajes de texto a voz',
    ManageMessages: 'Gestionar mensajes',
    EmbedLinks: 'Insertar enlaces',
    AttachFiles: 'Adjuntar archivos',
    ReadMessageHistory: 'Leer el historial de mensajes',
    MentionEveryone: 'Mencionar a todos',
    UseExternalEmojis: 'Usar emojis externos',
    ViewGuildInsights: 'Ver información del servidor',
    Connect: 'Conectar',
    Speak: 'Hablar',
    MuteMembers: 'Silenciar miembros',
    DeafenMembers: 'Ensordecer miembros',
    MoveMembers: 'Mover miembros',
    UseVAD: 'Usar actividad de voz',
    ChangeNickname: 'Cambiar apodo',
    ManageNicknames: 'Gestionar apodos',
    ManageRoles: 'Gestionar roles',
    ManageWebhooks: 'Gestionar webhooks',
    ManageGuildExpressions: 'Gestionar expresiones',
    UseApplicationCommands: 'Usar comandos de aplicaciones',
    RequestToSpeak: 'Solicitar hablar',
    ManageEvents: 'Gestionar eventos',
    ManageThreads: 'Gestionar hilos',
    CreatePublicThreads: 'Crear hilos públicos',
    CreatePrivateThreads: 'Crear hilos privados',
    UseExternalStickers: 'Usar stickers externos',
    SendMessagesInThreads: 'Enviar mensajes en hilos',
    UseEmbeddedActivities: 'Usar actividades',
    ModerateMembers: 'Aislar temporalmente a miembros',
    ViewCreatorMonetizationAnalytics: 'Ver estadísticas de monetización',
    UseSoundboard: 'Usar el panel de sonidos',
    CreateGuildExpressions: 'Crear expresiones',
    CreateEvents: 'Crear eventos',
    UseExternalSounds: 'Usar sonidos externos',
    SendVoiceMessages: 'Enviar mensajes de voz',
    SetVoiceChannelStatus: 'Establecer el estado del canal de voz',
    SendPolls: 'Crear encuestas',
    UseExternalApps: 'Usar aplicaciones externas',
    PinMessages: 'Fijar mensajes',
    BypassSlowmode: 'Omitir el modo pausado',
  },
};
