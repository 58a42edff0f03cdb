// Columns that say whether a person is coming.
import { excerpt } from '../../base/problem.ts';
import { valuesIn, type Table } from './columns.ts';
import { meaningOf } from './heading.ts';
import { isTotal, isTotalOfSome } from './non-persons.ts';
import { lettersOf, phrases, wordsOf } from './words.ts';

const statusWord =
  /(status|statut|statuts|stav|tila|статус|κατασταση)$|^(state|etat|estado|stato|situacao|situacion|stan|durum|rsvp|response|reponse|antwort|ruckmeldung|respuesta|risposta|resposta)$/;

/** A status of something else than the person's place: "Check-in status", "Email status". */
const otherStatus = phrases(`check, checkin, checked, email, mail, delivery, marketing, newsletter, subscription, print,
  badge, visa, employment, hotel, travel, dinner, civil, civile, home, billing, shipping, province, vip, student,
  speaker, volunteer, sponsor, donor, alumni, veteran, immigration, residency, residence, citizenship, refugee, asylum,
  vaccination, disability, insurance, tax, housing, benefit, benefits, relationship, family, parking, flight, survey`);

/** Headings whose "no" keeps a person out, and those whose "yes" does. */
const comingWords = phrases(`attending, attend, attendance, coming, going, confirmed, approved, accepted, paid, active,
  présent, présence, confirmé, payé, participe, Teilnahme, Zusage, zugesagt, bestätigt, bezahlt, kommt, asiste, asistirá,
  asistencia, confirmado, pagado, confermato, pagato, partecipa, pago, aanwezig, betaald, bevestigd,
  come, join, joining, participate, participating, présente, participerez, viendrez, assisterez, teil, teilnehmen,
  kommen, kommst, dabei, asistir, asistirás, parteciperai, parteciperà, presente, participar, kom, komt, kommer`);
const questionWords =
  phrases(`will, you, be, are, can, is, has, have, the, this, our, event, ticket, order, registration,
  able, to, at, on, date, y, n, yes, no, do, plan, us, conference, party, wedding, meeting, serez, vous, seras, tu, e, l,
  événement, nehmen, nimmst, sind, bist, werden, Sie, du, an, der, Veranstaltung, vas, va, vai, a, al, evento, sarai, je, u`);

/** Columns that hold anything, and now and then "Cancelled". */
const remarkWords = phrases(`payment, registration, booking, order, ticket, note, notes, comment, comments, remark,
  remarks, check, checkin, paiement, règlement, inscription, remarque, remarques, commentaire, Zahlung, Anmeldung,
  Bemerkung, Bemerkungen, Anmerkung, Kommentar, Notiz, inscripción, notas, observaciones, pagamento, iscrizione,
  observações, betaling, opmerking, opmerkingen, płatność, uwagi`);
/** A whole cell that can mean nothing else. */
const calledOff = phrases(`cancelled, canceled, refunded, withdrawn, declined, not coming, not attending, waitlist,
  waitlisted, waiting list, annulé, annulée, remboursé, remboursée, liste d'attente, storniert, Storno, abgesagt,
  erstattet, Warteliste, cancelado, cancelada, anulado, anulada, reembolsado, reembolsada, annullato, annullata,
  rimborsato, rimborsata, geannuleerd, terugbetaald, afgemeld, anulowane, anulowano, zwrócone`);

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
  blocked, duplicate, invalid, disapprov, absent, excus, inactif, inactiv, inaktiv, ungültig, abwesend, entschuldigt,
  ausente, assente, afwezig, отказ, annul, rembours, refus, désist, expiré, supprimé, storn, abgesagt, Absage, abgelehnt, abgemeldet,
  erstattet, rückerstatt, zurückerstatt, abgelaufen, anulad, anulow, reembols, rechaz, devuelt, baja, rimbors, rifiut,
  disdett, recusad, rejeitad, geannul, afgemeld, afgewezen, afgezegd, terugbetaald, zwrócon, zwrot, odrzucon, rezygnac,
  avbok, återbetal, aflyst, avlyst, avmeld, afmeld, peruut, peruttu, zrušen, lemond, ακυρ, отмен, возврат, iptal`);
const waiting =
  stems(`waitl, wait list, waiting, pending, unpaid, unconfirmed, awaiting, incomplete, on hold, maybe, tentative, attente, impayé,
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
  /(partial\w*|partly|teil\w*|non|not|no) ?(refund|erstatt|rembours|cancel)\w*|\w+ (partiel|parcial)\w*|(not |no )?(yet )?(checked( in| out)?|scanned|arrived)|non paying/g;

type Reading = 'in' | 'out' | 'invited' | 'unknown';

function readStatus(value: string): Reading {
  if (/^[✗✘❌✖✕❎]/u.test(value)) return 'out';
  const text = wordsOf(value).join(' ').replace(harmless, '').trim();
  if (!text || yes.has(text.split(' ')[0] ?? '')) return 'in';
  if (no.has(text) || /^(no|non|nein)\s*[,.!]/i.test(value) || withdrawn.test(text) || waiting.test(text)) return 'out';
  if (coming.test(text)) return negation.test(text) ? 'out' : 'in';
  return invited.test(text) ? 'invited' : 'unknown';
}

/** Under "Refunded", a yes or a date says that it was. An amount may be a part of the price. */
function readWithdrawal(value: string): Reading {
  const text = wordsOf(value).join(' ').replace(harmless, '');
  const isDate = /\d+[-/.]\d+[-/.]\d+|\p{L}{3}.* 20\d\d\b/u.test(value);
  const isDone = /^([✓✔✅☑]|(full|complete|completed|processed|done)$)/iu.test(value);
  return yes.has(lettersOf(value)) || isDate || isDone || (withdrawn.test(text) && !negation.test(text)) ? 'out' : 'in';
}

const readRemark = (value: string): Reading => (calledOff.has(lettersOf(value)) ? 'out' : 'in');

function readerFor(heading: string): ((value: string) => Reading) | undefined {
  const words = wordsOf(heading);
  if (meaningOf(heading)) return undefined;
  const isRemark = remarkWords.has(words[0] ?? '') && words.length <= 3;
  const remark = isRemark ? readRemark : undefined;
  if (words.some((word) => otherStatus.has(word))) return /^check/.test(words[0] ?? '') ? remark : undefined;
  // Under "Refund status", it is the yes that keeps a person out.
  if (words.some((word) => statusWord.test(word))) return withdrawn.test(words.join(' ')) ? readWithdrawal : readStatus;
  const [topic = '', ...more] = words.filter((word) => !questionWords.has(word) && !/^\d+$/.test(word));
  if (more.length) return remark;
  if (comingWords.has(topic)) return readStatus;
  // A refundable ticket has not been refunded.
  if (/(able|bar)$/.test(topic)) return undefined;
  return withdrawn.test(topic) || /^wait(list|ing|$)/.test(topic) ? readWithdrawal : remark;
}

/** "State" is as often a part of the address, where OK is Oklahoma and Baja is in California. */
function isRegion(heading: string, values: string[]): boolean {
  if (!/^(state|estado|stato)$/.test(lettersOf(heading))) return false;
  const statuses = values.filter((value) => readStatus(value) !== 'unknown' && !/^[A-Z]{2}$|california/i.test(value));
  return !statuses.length;
}

/** A column that may be about a side event is not acted on, but the operator is told of it. */
function doubtAbout(heading: string, values: string[]): string | undefined {
  const asksIfComing = wordsOf(heading).some((word) => comingWords.has(word));
  return values.find((value) => (asksIfComing ? readStatus : readRemark)(value) === 'out');
}

/** A register that nobody has ticked yet, or the price of a free event. */
function isUnused({ body }: Table, heading: string, column: number): boolean {
  const isRegister = /^(attendance|presente?|presence|aanwezig|asistencia)$/.test(lettersOf(heading));
  const saysNothing = (value = '') => (isRegister ? no.has(lettersOf(value)) : value.trim() === '0');
  return body.length > 1 && body.every(({ cells }) => saysNothing(cells[column]));
}

const isAmount = (value: string) => /^\W*\d[\d.,]*\W*$/.test(value) && !/\d+[.]\d+[.]\d{4}/.test(value);

export interface StatusColumns {
  columns: number[];
  /** Why a row's status keeps its person out, if it does. */
  causeOf(cells: string[]): string | undefined;
  notes: string[];
}

export function findStatusColumns(table: Table, taken: number[]): StatusColumns {
  const notes: string[] = [];
  const found = table.headings.flatMap((heading, column) => {
    if (taken.includes(column)) return [];
    const values = [...new Set(valuesIn(table, column))];
    const title = excerpt(heading.trim(), 40);
    const noteTaken = (some: string[]) =>
      notes.push(`Rows are taken whose "${title}" is: ${excerpt(some.slice(0, 8).join(', '), 120)}.`);
    const read = isRegion(heading, values) || isUnused(table, heading, column) ? undefined : readerFor(heading);
    if (!read) {
      const doubt = doubtAbout(heading, values.slice(0, 1000));
      if (doubt) noteTaken([doubt]);
      return [];
    }
    // Under "Paid", 0 beside 25 is the price of a free ticket. The sum at the foot of a column is no price.
    const hasPrices = table.body.some(({ cells }) => {
      const value = cells[column]?.trim() ?? '';
      return isAmount(value) && !/^[01]$/.test(value) && !cells.some((cell) => isTotal(cell) || isTotalOfSome(cell));
    });
    const readings = new Map(values.map((value) => [value, hasPrices && isAmount(value) ? 'in' : read(value)]));
    const having = (...wanted: Reading[]) => values.filter((value) => wanted.includes(readings.get(value) ?? 'in'));
    // On a list where nobody has answered, to be invited is to be on it.
    const out = new Set(having('in').length ? having('out', 'invited') : having('out'));
    if (!out.size && (hasPrices || read === readRemark)) return [];
    if (having('unknown').length) noteTaken(having('unknown'));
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
