// A cell that is merged down several rows holds for each person in them: a family's surname, or an order's status.
import type { SheetRow } from '../spreadsheet/sheet.ts';
import { nameFields, type Columns } from './columns.ts';

/** What two people cannot share. */
const personal = ['fullName', 'id', 'dateOfBirth', 'face'] as const;

/** A row with no name of its own goes on about the person above it, and is left as it is. */
export function fillMerged(body: SheetRow[], columns: Columns, width: number): SheetRow[] {
  const open = new Map<number, { text: string; lastLine: number }>();
  const isShared = (column: number) => column < width && personal.every((field) => columns[field] !== column);
  return body.map((row) => {
    for (const [column, { lastLine }] of open) if (lastLine < row.line) open.delete(column);
    const inherits = open.size > 0 && nameFields.some((field) => row.cells[columns[field] ?? -1]?.trim());
    const cells = inherits
      ? Array.from({ length: Math.max(width, row.cells.length) }, (_, at) => open.get(at)?.text ?? row.cells[at] ?? '')
      : undefined;
    for (const { column, lastLine } of row.merged ?? []) {
      if (isShared(column)) open.set(column, { text: row.cells[column] ?? '', lastLine });
    }
    return cells ? { ...row, cells } : row;
  });
}
