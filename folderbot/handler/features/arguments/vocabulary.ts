// The localized keywords that the parsers accept: those of the current language, and the English ones.
import { currentLanguage, type Language, type Messages } from '../../basics/messages';
import { english } from '../../basics/sentences/english';
import { foldCase } from '../../basics/text';

export type Unit = Exclude<keyof Messages['durationWords'], 'and'>;

/** The keys are case-folded with `foldCase`. */
interface Vocabulary {
  booleans: Map<string, boolean>;
  units: Map<string, Unit>;
  /** The words allowed between the parts of a duration. The Spanish `y` is one, and is also English for a year. */
  conjunctions: Set<string>;
}

const cache = new WeakMap<Language, Vocabulary>();

export function vocabulary(): Vocabulary {
  const language = currentLanguage();
  const words = cache.get(language) ?? buildVocabulary(language);
  cache.set(language, words);
  return words;
}

/**
 * English units and true/false always count: Discord's booleans and a job's `every: '10m'` must survive any rewording.
 */
function buildVocabulary({ acceptedInput }: Language): Vocabulary {
  const answers = [{ yes: ['true'], no: ['false'] }, ...acceptedInput].flatMap(({ yes, no }): [boolean, string[]][] => [
    [true, yes],
    [false, no],
  ]);
  const tables = [english, ...acceptedInput].map(({ durationWords }) => durationWords);
  return {
    booleans: byWord(answers),
    units: byWord(tables.flatMap(({ and: _, ...units }) => Object.entries(units) as [Unit, string[]][])),
    conjunctions: new Set(tables.flatMap(({ and }) => and.map(foldCase))),
  };
}

/** A word that has two meanings keeps its first. */
function byWord<Meaning>(rows: [Meaning, string[]][]): Map<string, Meaning> {
  return new Map(rows.flatMap(([meaning, words]) => words.map((word) => [foldCase(word), meaning] as const)).reverse());
}

/**
 * Whether an answer is a prompt's cancel or stop word: the author's custom word, or else that of an understood
 * language.
 */
export function isPromptWord(text: string, key: 'cancelWord' | 'stopWord', custom?: string): boolean {
  const words = custom === undefined ? currentLanguage().acceptedInput.map(({ prompt }) => prompt[key]) : [custom];
  return words.some((word) => foldCase(word) === foldCase(text));
}
