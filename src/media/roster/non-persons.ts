// Rows of a list of people that are no person, such as totals and placeholders.
import { phrases, wordsOf } from './words.ts';

const sums =
  phrases(`total, totals, subtotal, subtotals, sum, count, totaux, somme, Summe, Gesamt, Gesamtsumme, insgesamt,
  Zwischensumme, Gesamtergebnis, Ergebnis, Anzahl, Gesamtzahl, aantal, average, totales, suma, totale, totali, totais, totaal, eindtotaal, subtotaal, razem,
  łącznie, summa, totalt, ialt, yhteensä, celkem, összesen, σύνολο, итого, всего, toplam`);
/** Those of `sums` that are also names. */
const surnames = phrases('sum, count, somme, suma, summa');
const counted = phrases(`guests, attendees, people, persons, participants, tickets, rows, records, entries, visitors,
  registrations, names, members, personnes, invités, inscrits, billets, Personen, Gäste, Teilnehmer, personas, asistentes,
  invitados, participantes, persone, partecipanti, deelnemers, osób`);
const padding = phrases(
  'grand, sub, sous, général, generale, geral, complessivo, of, all, number, no, de, des, i, sold',
);

const footer =
  /^(generated|exported|printed|downloaded|created|last updated|report (generated|date)) (on|at|by|from|\d)|^page \d+( of \d+)?$|^end of (list|report)$/;

const placeholders = phrases(`n/a, none, null, undefined, unknown, tbc, tbd, tba, anonymous, info requested,
  inconnu, unbekannt, desconocido`);

/** "Total", "Grand total: 12", "12 guests". Sum, Count and Somme are surnames too, so every word must fit. */
export function isTotal(text: string): boolean {
  const words = wordsOf(text);
  const fits = (word: string) => sums.has(word) || counted.has(word) || padding.has(word) || /^\d+$/.test(word);
  const countsPeople = words.some((word) => counted.has(word)) && /\d|^(number|no\.?) of /i.test(text);
  return words.every(fits) && (words.some((word) => sums.has(word)) || countsPeople);
}

/** "Total paid", "Nombre total". Only for a cell that should hold a name: a firm may be called so. */
export function isTotalOfSome(name: string): boolean {
  const words = wordsOf(name);
  return [words[0], words.at(-1)].some((word = '') => sums.has(word) && !surnames.has(word));
}

export const isFooter = (text: string) => footer.test(wordsOf(text).join(' '));

export function isPlaceholder(name: string): boolean {
  const words = wordsOf(name);
  // Ticket shops fill both halves of the name with the same words.
  const halves = [words, words.length % 2 ? words : words.slice(words.length / 2)].map((half) => half.join(''));
  return placeholders.has(halves[0] ?? '') || (placeholders.has(halves[1] ?? '') && halves[0] === halves[1]?.repeat(2));
}
