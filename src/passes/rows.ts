import type { Database } from '../db/database.ts';

export interface NewPassRow {
  id: string;
  statusIndex: number;
  /** Shared by the passes of one spreadsheet. */
  batch: string;
  typeId: string;
  typeName: string;
  searchText: string;
  sealed: Buffer;
}

export interface PassRow {
  id: string;
  revokedAt: string | null;
  sealed: Buffer;
}

export interface PassSelection {
  search?: string;
  batch?: string;
}

export interface PassRows {
  add(row: NewPassRow): void;
  get: (id: string) => PassRow | undefined;
  /** The newest first. */
  page(selection: PassSelection, limit: number, offset: number): PassRow[];
  /** In the order of issue. */
  after(seq: number, limit: number): (PassRow & { seq: number })[];
  count(selection: PassSelection): number;
  /** In the order of issue. */
  unrevokedIds(selection: PassSelection): string[];
  /** Of the passes that are not revoked. */
  types(): { id: string; name: string }[];
  batches(): string[];
  takenIndexes(): number[];
  revokedIndexes: () => number[];
  revoke(id: string, at: Date): void;
  /** For a pass that may have no row here. It then gets one like an erased pass's, so that it stays revoked. */
  revokeIndex(index: number, at: Date): void;
  erasedIds(): string[];
  erase(id: string): void;
}

const columns = 'id, revoked_at AS revokedAt, sealed';
const selected = 'sealed IS NOT NULL AND instr(search_text, :search) AND batch = coalesce(:batch, batch)';
const bind = ({ search = '', batch }: PassSelection) => ({ search, batch: batch ?? null });

export function openPassRows(db: Database): PassRows {
  const column = <Value>(sql: string, ...values: unknown[]) =>
    db
      .prepare<unknown[], Value>(sql)
      .pluck()
      .all(...values);

  return {
    add(row: NewPassRow): void {
      db.prepare(
        `INSERT INTO passes (id, status_index, batch, type_id, type_name, search_text, sealed)
         VALUES (:id, :statusIndex, :batch, :typeId, :typeName, :searchText, :sealed)`,
      ).run(row);
    },
    get: (id: string) =>
      db.prepare<[string], PassRow>(`SELECT ${columns} FROM passes WHERE id = ? AND sealed IS NOT NULL`).get(id),
    page: (selection: PassSelection, limit: number, offset: number) =>
      db
        .prepare<object, PassRow>(
          `SELECT ${columns} FROM passes WHERE ${selected} ORDER BY seq DESC LIMIT :limit OFFSET :offset`,
        )
        .all({ ...bind(selection), limit, offset }),
    after: (seq: number, limit: number) =>
      db
        .prepare<[number, number], PassRow & { seq: number }>(
          `SELECT seq, ${columns} FROM passes WHERE seq > ? AND sealed IS NOT NULL ORDER BY seq LIMIT ?`,
        )
        .all(seq, limit),
    count: (selection: PassSelection) =>
      column<number>(`SELECT count(*) FROM passes WHERE ${selected}`, bind(selection))[0] ?? 0,
    unrevokedIds: (selection: PassSelection) =>
      column<string>(`SELECT id FROM passes WHERE ${selected} AND revoked_at IS NULL ORDER BY seq`, bind(selection)),
    types: () =>
      db
        .prepare<[], { id: string; name: string }>(
          'SELECT type_id AS id, type_name AS name FROM passes WHERE revoked_at IS NULL GROUP BY type_id',
        )
        .all(),
    batches: () => column<string>('SELECT DISTINCT batch FROM passes'),
    takenIndexes: () => column<number>('SELECT status_index FROM passes'),
    revokedIndexes: () => column<number>('SELECT status_index FROM passes WHERE revoked_at IS NOT NULL'),
    revoke(id: string, at: Date): void {
      db.prepare('UPDATE passes SET revoked_at = coalesce(revoked_at, ?) WHERE id = ?').run(at.toISOString(), id);
    },
    revokeIndex(index: number, at: Date): void {
      db.prepare(
        `INSERT INTO passes (id, status_index, batch, type_id, type_name, search_text, revoked_at)
         VALUES (:id, :index, '', '', '', '', :at)
         ON CONFLICT (status_index) DO UPDATE SET revoked_at = coalesce(revoked_at, :at)`,
      ).run({ id: `index-${index}`, index, at: at.toISOString() });
    },
    erasedIds: () => column<string>('SELECT id FROM passes WHERE sealed IS NULL'),
    erase(id: string): void {
      db.prepare("UPDATE passes SET sealed = NULL, search_text = '' WHERE id = ? AND sealed IS NOT NULL").run(id);
    },
  };
}
