import type { Entry } from '../../runtime/audit-entry.ts';

export const asLines = (entries: Entry[]) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');

export async function* jsonLinesExport(slices: AsyncIterable<Entry[]>): AsyncGenerator<string> {
  for await (const entries of slices) if (entries.length) yield asLines(entries);
}
