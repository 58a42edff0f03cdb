// What one heading means.
import { conjunctions, fillers, headings, looseHeadings, others, roles, type Field } from './vocabulary.ts';
import { lettersOf, phrases, wordsOf } from './words.ts';

export interface Meaning {
  field: Field;
  /** Of two columns for one field, the one with less doubt is taken. */
  doubt: number;
}

export const doubts = { none: 0, reworded: 1, annotated: 2, loose: 3, role: 4 };

const meanings = (table: Partial<Record<Field, string>>, doubt: number) =>
  Object.entries(table).flatMap(([field, list]) =>
    Array.from(phrases(list), (phrase) => [phrase, { field: field as Field, doubt }] as const),
  );
const known = new Map([...meanings(looseHeadings, doubts.loose), ...meanings(headings, doubts.none)]);

const doubted = (meaning: Meaning | undefined, doubt: number) =>
  meaning && { field: meaning.field, doubt: Math.max(meaning.doubt, doubt) };

/** "Nom et prénom", "Surname, First name": two halves of a name in one column. */
function bothHalves(words: string[]): Meaning | undefined {
  const rest = words.filter((word) => !conjunctions.has(word));
  const isSplitAt = (at: number) => {
    const halves = [rest.slice(0, at), rest.slice(at)].map((half) => known.get(half.join(''))?.field ?? '');
    return halves[0] !== halves[1] && halves.every((field) => /^(name|firstName|lastName)$/.test(field));
  };
  return rest.some((_, at) => isSplitAt(at)) ? { field: 'fullName', doubt: doubts.reworded } : undefined;
}

function ofWords(words: string[]): Meaning | undefined {
  const exact = known.get(words.join(''));
  if (exact) return exact;
  const isPadding = (word: string) => fillers.has(word) || roles.has(word);
  const start = words.findIndex((word) => !isPadding(word));
  if (start < 0) return undefined;
  const core = words.slice(start, words.findLastIndex((word) => !isPadding(word)) + 1);
  return doubted(known.get(core.join('')) ?? bothHalves(core), doubts.reworded);
}

/** "Attendee name: Given name" is its last part, and "Vorname / First name" is either. */
function ofParts(heading: string): Meaning | undefined {
  const parts = heading.split(/[:/|\n]| [-–] /).map((part) => ofWords(wordsOf(part)));
  const found = parts.filter((part) => part !== undefined);
  const last = parts.at(-1);
  if (parts.length < 2 || !found.length) return undefined;
  if (/:| [-–] /.test(heading)) return last?.field === 'name' && found.length < 2 ? undefined : last;
  return found.find(({ field }) => field !== 'name') ?? found[0];
}

/** "Nom / Prénom" is two halves; "Nom / Last name" is one heading in two languages. */
const isTranslation = (heading: string) => /[/|\n]\s*((first|last|family|given) ?name|surname)\W*$/i.test(heading);

export const isAboutOthers = (heading: string) => wordsOf(heading).some((word) => others.has(word));

const withoutNotes = (heading: string) =>
  heading
    .replace(/[([][^()[\]]*[)\]]/g, ' ')
    .replace(/^\s*Q?\d+[.):]\s/i, '')
    .replace(
      /\b(as (it|shown|on|in|per|you)|for (the|your) (badge|pass|ticket))\b.*|\b[djtmay]{2,4}([./-][djtmay]{2,4}){2}/is,
      '',
    );

/** Ignores case, accents, punctuation, a form's question around it, and a note in brackets. */
export function meaningOf(cell: string): Meaning | undefined {
  const heading = cell.slice(0, 200);
  const exact = known.get(lettersOf(heading));
  if (exact) return exact;
  if (roles.has(lettersOf(heading))) return { field: 'name', doubt: doubts.role };
  if (isAboutOthers(heading)) return undefined;
  const bare = withoutNotes(heading);
  const isLabelled = /:\s*\S| [-–] /.test(bare) || isTranslation(bare);
  const inBrackets = ofWords(wordsOf(/\((.*)\)/.exec(heading)?.[1] ?? ''));
  const plain = isLabelled ? (ofParts(bare) ?? ofWords(wordsOf(bare))) : (ofWords(wordsOf(bare)) ?? ofParts(bare));
  // "Name (given)" is a half, and "Name (first and last)" is the whole.
  const refines = plain?.field === 'name' && inBrackets?.field.endsWith('Name');
  return doubted(refines ? inBrackets : plain, bare === heading ? doubts.reworded : doubts.annotated);
}
