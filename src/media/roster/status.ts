// Columns that say whether a person is coming.
import { excerpt } from '../../base/problem.ts';
import { valuesIn, type Table } from './columns.ts';
import { meaningOf } from './heading.ts';
import { lettersOf, phrases, wordsOf } from './words.ts';

const statusWord =
  /(status|statut|statuts|stav|tila|статус|κατασταση)$|^(state|etat|estado|stato|situacao|situacion|stan|durum|rsvp|response|reponse|antwort|ruckmeldung|respuesta|risposta|resposta)$/;

/** A status of something else than the person's place: "Check-in status", "Email status". */
const otherStatus = phrases(`check, checkin, checked, email, mail, delivery, marketing, newsletter, subscription, print,
  badge, visa, employment, hotel, travel, dinner, civil, civile, home, billing, shipping, province`);

/** Headings whose "no" keeps a person out, and those whose "yes" does. */
const comingWords = phrases(`attending, attend, attendance, coming, going, confirmed, approved, accepted, paid, active,
  présent, présence, confirmé, payé, participe, Teilnahme, Zusage, zugesagt, bestätigt, bezahlt, kommt, asiste, asistirá,
  asistencia, confirmado, pagado, confermato, pagato, partecipa, pago, aanwezig, betaald, bevestigd`);
const questionWords =
  phrases(`will, you, be, are, can, is, has, have, the, this, our, event, ticket, order, registration,
  able, to, at, on, date, y, n, yes, no`);

const yes = phrases('yes, y, true, 1, x, oui, vrai, ja, j, wahr, sí, sì, sim, tak, ano, igen, kyllä, да, ναι, evet');
const no = phrases(
  'no, n, false, 0, non, faux, nein, falsch, falso, não, nee, nej, nei, nie, ne, nem, nu, ei, нет, όχι',
);

/** Beginnings of words, so that one stands for each gender and tense. */
const stems = (list: string) =>
  new RegExp(
    `(^| )(${list
      .split(',')
      .map((stem) => wordsOf(stem).join(' '))
      .join('|')})`,
  );

const withdrawn =
  stems(`cancel, refund, declin, reject, denied, void, delet, remov, withdr, expired, revoked, transferred,
  chargeback, charged back, failed, abandon, regret, sorry, unable, can t, cannot, won t, inactive, suspended, banned,
  blocked, duplicate, annul, rembours, refus, désist, expiré, supprimé, storn, abgesagt, Absage, abgelehnt, abgemeldet,
  erstattet, rückerstatt, zurückerstatt, abgelaufen, anulad, anulow, reembols, rechaz, devuelt, baja, rimbors, rifiut,
  disdett, recusad, rejeitad, geannul, afgemeld, afgewezen, afgezegd, terugbetaald, zwrócon, zwrot, odrzucon, rezygnac,
  avbok, återbetal, aflyst, avlyst, avmeld, afmeld, peruut, peruttu, zrušen, lemond, ακυρ, отмен, возврат, iptal`);
const waiting =
  stems(`wait, pending, unpaid, unconfirmed, awaiting, incomplete, on hold, maybe, tentative, attente, impayé,
  Warteliste, ausstehend, unbezahlt, offen, espera, pendiente, pendente, attesa, wachtlijst, in afwachting, onbetaald,
  oczekuj, rezerwow, väntelist, ventelist`);
const invited = /^(invited|invitation sent|eingeladen|uitgenodigd)$/;
const coming =
  stems(`attend, going, coming, confirm, approv, accept, paid, complet, regist, valid, active, ok, free, book,
  checked, respon, repl, payé, pay, validé, inscri, présent, particip, bezahlt, bestätigt, zugesagt, Zusage, angemeldet, teil,
  pagad, pagat, pago, asist, aprob, aprov, conferm, iscritt, betaald, bevestigd, aanwezig, opłacon, potwierdz`);
const negation = /(^| )(not|no|non|pas|nicht|keine?|nao|niet|nie|ej|inte|ikke|sin)( |$)/;
/** Phrases with a negative word that do not mean "not coming": "partially refunded", "not checked in". */
const harmless =
  /(partial\w*|partly|teil\w*|non|not|no) ?(refund|erstatt|rembours|cancel)\w*|\w+ (partiel|parcial)\w*|(not |no )?(yet )?(checked( in| out)?|scanned|arrived)/g;

type Reading = 'in' | 'out' | 'invited' | 'unknown';

function readStatus(value: string): Reading {
  const text = wordsOf(value).join(' ').replace(harmless, '').trim();
  if (!text || yes.has(text.split(' ')[0] ?? '')) return 'in';
  if (no.has(text) || /^(no|non|nein)\s*[,.!]/i.test(value) || withdrawn.test(text) || waiting.test(text)) return 'out';
  if (coming.test(text)) return negation.test(text) ? 'out' : 'in';
  return invited.test(text) ? 'invited' : 'unknown';
}

/** Under "Refunded", a yes or a date says that it was. An amount may be a part of the price. */
const readWithdrawal = (value: string): Reading =>
  yes.has(lettersOf(value)) || /\d+[-/.]\d+[-/.]\d+/.test(value) || withdrawn.test(wordsOf(value).join(' '))
    ? 'out'
    : 'in';

function readerFor(heading: string): ((value: string) => Reading) | undefined {
  const words = wordsOf(heading);
  if (meaningOf(heading) || words.some((word) => otherStatus.has(word))) return undefined;
  if (words.some((word) => statusWord.test(word))) return readStatus;
  const [topic = '', ...more] = words.filter((word) => !questionWords.has(word));
  if (more.length) return undefined;
  if (comingWords.has(topic)) return readStatus;
  return withdrawn.test(topic) || /^wait/.test(topic) ? readWithdrawal : undefined;
}

export interface StatusColumns {
  columns: number[];
  /** Why a row's status keeps its person out, if it does. */
  causeOf(cells: string[]): string | undefined;
  notes: string[];
}

export function findStatusColumns(table: Table, taken: number[]): StatusColumns {
  const notes: string[] = [];
  const found = table.headings.flatMap((heading, column) => {
    const read = taken.includes(column) ? undefined : readerFor(heading);
    if (!read) return [];
    const readings = new Map(Array.from(new Set(valuesIn(table, column)), (value) => [value, read(value)]));
    // Under "Paid", 0 beside 25 is the price of a free ticket.
    if ([...readings.keys()].some((value) => /^\W*\d[\d.,]*\W*$/.test(value) && !/^[01]$/.test(value))) return [];
    const having = (...wanted: Reading[]) =>
      [...readings.keys()].filter((value) => wanted.includes(readings.get(value) ?? 'in'));
    // On a list where nobody has answered, to be invited is to be on it.
    const out = new Set(having('in').length ? having('out', 'invited') : having('out'));
    const title = excerpt(heading.trim(), 40);
    // "State" is as often a part of the address.
    if (!out.size && !having('in').length && /^(state|estado|stato)$/.test(lettersOf(heading))) return [];
    if (having('unknown').length) {
      notes.push(`Rows are taken whose "${title}" is: ${excerpt(having('unknown').slice(0, 8).join(', '), 120)}.`);
    }
    return [{ column, title, out }];
  });
  return {
    columns: found.map(({ column }) => column),
    notes,
    causeOf(cells) {
      const against = found.find(({ column, out }) => out.has(cells[column]?.trim() ?? ''));
      return against && `"${against.title}" says "${excerpt(cells[against.column]?.trim() ?? '', 40)}".`;
    },
  };
}
