// Adds the rows of another database of the same station, and of the same schema version, to this one.
import type { Database } from '../db/database.ts';

type Row = Record<string, unknown>;

/** A row at a time, so that a damaged database gives up all that comes before the damage. */
function copyRows(from: Database, to: Database, table: string, onConflict: string): void {
  const select = from.prepare<[], Row>(`SELECT * FROM ${table}`);
  const names = select.columns().flatMap(({ name }) => (name === 'seq' ? [] : name));
  const insert = to.prepare(
    `INSERT INTO ${table} (${names.join()}) VALUES (${names.map((name) => `:${name}`).join()}) ON CONFLICT ${onConflict}`,
  );
  for (const row of select.iterate()) insert.run(row);
}

/** A pass that either has revoked or erased stays so. One known only by its revoked index gets its record back. */
export function mergePasses(from: Database, to: Database): void {
  const erased = 'sealed IS NULL OR excluded.sealed IS NULL';
  const filledIn = ['id', 'batch', 'type_id', 'type_name', 'search_text', 'sealed'].map(
    (name) => `${name} = iif(batch = '', excluded.${name}, ${name})`,
  );
  const revoked = 'revoked_at = coalesce(revoked_at, excluded.revoked_at)';
  copyRows(
    from,
    to,
    'passes',
    `(id) DO UPDATE SET ${revoked}, sealed = iif(${erased}, NULL, sealed), search_text = iif(${erased}, '', search_text)
     ON CONFLICT (status_index) DO UPDATE SET ${revoked}, ${filledIn.join()}`,
  );
}

/** Of two records of one pass's use the later stands, and neither shortens how long the other is remembered. */
export function mergeUses(from: Database, to: Database): void {
  copyRows(
    from,
    to,
    'admissions',
    `DO UPDATE SET first_at = iif(excluded.last_at > last_at, excluded.first_at, first_at),
       last_at = max(last_at, excluded.last_at), valid_until = max(valid_until, excluded.valid_until),
       counts_until = coalesce(max(counts_until, excluded.counts_until), counts_until, excluded.counts_until)`,
  );
  for (const table of ['hub_uses', 'hub_outbox']) copyRows(from, to, table, 'DO NOTHING');
}
