import { setImmediate as yieldToDoor } from 'node:timers/promises';
import type { Database } from '../db/database.ts';
import { parseEntry, type Entry, type EntryRow } from '../runtime/audit-entry.ts';
import { matches, type Filter } from './filter.ts';

/** Entries are read this many at a time: about a millisecond's work, after which a waiting visitor goes first. */
const sliceSize = 100;

export type OnProgress = (done: number, total: number) => void;

interface Walk {
  /** Only entries numbered above `after` and below `before`. */
  after?: number;
  before?: number;
  newestFirst?: boolean;
  onProgress?: OnProgress;
}

/** The entry numbers that a span of time lies within. A clock can go backwards, so these only narrow the search. */
function seqRange(db: Database, { from, to }: Filter) {
  type Range = { first: number | null; last: number | null };
  const query =
    from || to
      ? db
          .prepare<[string, string], Range>(
            'SELECT min(seq) AS first, max(seq) AS last FROM audit INDEXED BY audit_by_time WHERE time >= ? AND time < ?',
          )
          .get(from ?? '', to ?? '~')
      : db
          .prepare<[], Range>('SELECT (SELECT min(seq) FROM audit) AS first, (SELECT max(seq) FROM audit) AS last')
          .get();
  return { first: query?.first ?? 1, last: query?.last ?? 0 };
}

/** Slices of the rows that may match, up to the newest at the start. No read stays open between two slices. */
export async function* readRows(db: Database, filter: Filter = {}, walk: Walk = {}): AsyncGenerator<EntryRow[]> {
  // Those who ask for what is new have narrowed it enough.
  const range = seqRange(db, walk.after === undefined ? filter : {});
  let first = Math.max(range.first, (walk.after ?? -Infinity) + 1);
  let last = Math.min(range.last, (walk.before ?? Infinity) - 1);
  const total = last - first + 1;
  // A row without this text cannot match, and is spared the parsing.
  const exact = filter.reason ?? filter.decision ?? filter.channel ?? filter.kind;
  const needle = exact ? JSON.stringify(exact) : null;
  const slice = db.prepare<
    { first: number; last: number; needle: string | null },
    EntryRow | { seq: number; body: null }
  >(
    `SELECT seq, iif(:needle IS NULL OR instr(body, :needle), body, NULL) AS body, personal, hash FROM audit
     WHERE seq BETWEEN :first AND :last ORDER BY seq ${walk.newestFirst ? 'DESC' : 'ASC'} LIMIT ${sliceSize}`,
  );
  while (first <= last) {
    const rows = slice.all({ first, last, needle });
    const reached = rows.at(-1)?.seq;
    if (reached === undefined) return;
    if (walk.newestFirst) last = reached - 1;
    else first = reached + 1;
    yield rows.filter((row) => row.body !== null);
    walk.onProgress?.(total - (last - first + 1), total);
    await yieldToDoor();
  }
}

export async function* readEntries(db: Database, filter: Filter = {}, walk: Walk = {}): AsyncGenerator<Entry[]> {
  for await (const rows of readRows(db, filter, walk))
    yield rows.map(parseEntry).filter((entry) => matches(entry, filter));
}

export interface EntryPage {
  entries: Entry[];
  /** The `before` of the page that follows, if there is one. */
  next?: number;
}

/** The newest entries that match. */
export async function readPage(
  db: Database,
  filter: Filter,
  { limit, before }: { limit: number; before?: number },
): Promise<EntryPage> {
  const found: Entry[] = [];
  for await (const entries of readEntries(db, filter, { before, newestFirst: true })) {
    found.push(...entries);
    if (found.length > limit) break;
  }
  const entries = found.slice(0, limit);
  return { entries, next: found.length > limit ? entries.at(-1)?.seq : undefined };
}
