// The words that the bot reads: those of the language in use, and the English ones.
import { currentLanguage, type Language, type Messages } from '../../basics/messages';
import { english } from '../../basics/sentences/english';
import { foldCase } from '../../basics/text';

export type Unit = Exclude<keyof Messages['durationWords'], 'and'>;

/** Each word is there as `fold` gives it. */
interface Vocabulary {
  booleans: Map<string, boolean>;
  units: Map<string, Unit>;
  /** What may stand between the parts of a duration. The Spanish `y` is one, and also an English year. */
  joints: Set<string>;
}

const known = new WeakMap<Language, Vocabulary>();

export function vocabulary(): Vocabulary {
  const language = currentLanguage();
  const words = known.get(language) ?? gather(language);
  known.set(language, words);
  return words;
}

/** Discord's own true and false, and the units of an author's `every: '10m'`, mean the same whatever is reworded. */
function gather({ understood }: Language): Vocabulary {
  const answers = [{ yes: ['true'], no: ['false'] }, ...understood].flatMap(({ yes, no }): [boolean, string[]][] => [
    [true, yes],
    [false, no],
  ]);
  const tables = [english, ...understood].map(({ durationWords }) => durationWords);
  return {
    booleans: byWord(answers),
    units: byWord(tables.flatMap(({ and: _, ...units }) => Object.entries(units) as [Unit, string[]][])),
    joints: new Set(tables.flatMap(({ and }) => and.map(foldCase))),
  };
}

/** A word that has two meanings keeps its first. */
function byWord<Meaning>(rows: [Meaning, string[]][]): Map<string, Meaning> {
  return new Map(rows.flatMap(([meaning, words]) => words.map((word) => [foldCase(word), meaning] as const)).reverse());
}

/** Whether an answer is the word that ends a prompt: the author's own, or else that of a language that is understood. */
export function isPromptWord(text: string, key: 'cancelWord' | 'stopWord', own?: string): boolean {
  const words = own === undefined ? currentLanguage().understood.map(({ prompt }) => prompt[key]) : [own];
  return words.some((word) => foldCase(word) === foldCase(text));
}
