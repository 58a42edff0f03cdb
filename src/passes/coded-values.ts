// Claim 169 has three genders and three marital states. People write many more words for them.
import { lettersOf, phrases } from '../media/roster/words.ts';

const synonyms = Object.entries({
  Male: `man, boy, homme, masculin, männlich, Mann, hombre, masculino, varón, maschio, maschile, uomo, homem, mężczyzna,
    mannelijk, mand, mies, h`,
  Female: `woman, girl, femme, féminin, weiblich, Frau, mujer, femenino, feminino, femmina, femminile, donna, mulher, vrouw,
    vrouwelijk, kobieta, kvinna, kvinde, kvinne, nainen, w, k`,
  Others: 'x, non-binary, divers, diverse, autre, non binaire, otro, otra, no binario, altro, outro, anders, inna',
  Unmarried: 'single, célibataire, ledig, soltero, soltera, celibe, nubile, solteiro, solteira, ongehuwd',
  Married: 'marié, mariée, verheiratet, casado, casada, sposato, sposata, coniugato, coniugata, gehuwd',
  Divorced: 'divorcé, divorcée, geschieden, divorciado, divorciada, divorziato, divorziata, gescheiden',
}).map(([word, list]) => ({ word, written: phrases(list) }));

/** Takes one of `words`, its beginning ("F"), its number, or a word of like meaning. */
export function codedWord(text: string, words: string[]): string | undefined {
  const given = lettersOf(text);
  if (!given) return undefined;
  return (
    synonyms.find(({ word, written }) => words.includes(word) && written.has(given))?.word ??
    words.find((word, at) => word.toLowerCase().startsWith(given) || given === String(at + 1))
  );
}
