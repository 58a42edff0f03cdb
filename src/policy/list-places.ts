import type { Database } from '../db/database.ts';

export const listTables = ['list_values', 'list_guests'] as const;

/** Each place that has rows: the lists in force, those being imported, and those not yet swept away. */
export function* placesIn(db: Database, table: (typeof listTables)[number]): Generator<string> {
  const next = db.prepare<[string], string | null>(`SELECT min(list) FROM ${table} WHERE list > ?`).pluck();
  for (let place = next.get(''); place; place = next.get(place)) yield place;
}
