// Puts together the sentences of each language in config.json. No other language's file is loaded.
import { parse } from 'node:path';
import { fallbackChain, matchLanguage } from '../basics/locales';
import { deepMerge, type Language, type Messages, withoutDefaults } from '../basics/messages';
import { Report } from '../basics/report';
import { fieldsOf } from '../basics/rules';
import { english } from '../basics/sentences/english';
import { closestMatch } from '../basics/text';
import { withOwnSentences } from '../features/languages/check-sentences';
import { loadFiles, shortPath } from './load-file';
import type { Starter } from './starter';
import { codeFiles } from './walk';

const BUILT_IN: Record<string, () => { sentences: Partial<Messages> }> = {
  en: () => ({ sentences: {} }),
  es: () => require('../basics/sentences/spanish'),
  'pt-BR': () => require('../basics/sentences/portuguese'),
  fr: () => require('../basics/sentences/french'),
  de: () => require('../basics/sentences/german'),
};

/**
 * Each is English as the author has reworded it, then the built-in language, then the author's files: for `es-419`,
 * es.ts and then es-419.ts. An own sentence that is in none of these comes from the first language that has it.
 */
export function loadLanguages({ root, messages }: Starter, codes: string[], report: Report): Language[] {
  const fallback = withOwnSentences(english, messages ?? {}, report.in('src/messages.ts'));
  const paths = filesFor(codes.flatMap(fallbackChain), root, report);
  const files = new Map([...paths].map(([code, path]) => [code, loadFiles([path], root, report, 'Messages')]));
  const all = codes.map((code) => {
    const chain = fallbackChain(code);
    const builtIn = matchLanguage(code, Object.keys(BUILT_IN));
    const isKnown = chain.length > 1 ? builtIn : BUILT_IN[code];
    if (!isKnown && !chain.some((each) => paths.has(each))) report.in('config.json').error(unknownLanguage(code));
    let sentences = deepMerge(fallback, BUILT_IN[builtIn ?? 'en']().sentences);
    for (const file of chain.flatMap((each) => files.get(each) ?? [])) {
      const { report: here, options } = file;
      file.report = new Report(); // Its mistakes are told once, though several variants may build on it.
      const own = withoutDefaults(options);
      sentences = withOwnSentences(sentences, own, here);
      if (codes.includes('en')) warnOfMissing(own, fallback, here);
    }
    return sentences;
  });
  const customFallbacks = all.reduceRight(deepMerge, fallback);
  return all.map((own, at) => ({
    code: codes[at],
    messages: deepMerge(customFallbacks, own),
    acceptedInput: [own, fallback],
  }));
}

/** The author's file for each of these languages that has one. */
function filesFor(codes: string[], root: string, report: Report): Map<string, string> {
  const paths = new Map<string, string>();
  for (const path of codeFiles(root, 'src/languages', report)) {
    const { name } = parse(path);
    const here = report.in(shortPath(root, path));
    const duplicate = paths.get(name);
    const advice = name === 'en' ? 'English is reworded in src/messages.ts' : adviceForUnlisted(name, codes);
    if (name === 'en' || !codes.includes(name)) here.warn(`It is not used. ${advice}, or start its name with _.`);
    else if (duplicate) here.error(`${shortPath(root, duplicate)} is for "${name}" too. Keep one of them.`);
    else paths.set(name, path);
  }
  return paths;
}

function adviceForUnlisted(name: string, codes: string[]): string {
  const meant = matchLanguage(name, codes);
  return meant && meant !== 'en' ? `Call it ${meant}.ts` : 'Put its code under "languages" in config.json';
}

function unknownLanguage(code: string): string {
  const builtIn = Object.keys(BUILT_IN);
  const meant = matchLanguage(code, builtIn);
  const advice = meant ? `Did you mean "${meant}"?` : `Built in are ${builtIn.join(', ')}.`;
  return `Unknown language "${code}". ${advice} To add one, write its sentences in src/languages/${code}.ts.`;
}

/** Someone who is answered in English would get that sentence in another language. */
function warnOfMissing(own: unknown, fallback: Messages, report: Report): void {
  for (const key of Object.keys(fieldsOf(own)).filter((key) => !(key in fallback))) {
    if (!closestMatch(key, Object.keys(fallback)))
      report.warn(`"${key}" has no English. Add that to src/messages.ts, then stop the bot and start it again.`);
  }
}
