import type { Key, ReactNode } from 'react';

export interface Column<Item> {
  header: string;
  cell: (item: Item) => ReactNode;
  align?: 'end';
  /** Keeps the header for screen readers only, as over a column of buttons. */
  hideHeader?: boolean;
}

interface TableProps<Item> {
  label: string;
  columns: Column<Item>[];
  rows: readonly Item[];
  rowKey: (item: Item, index: number) => Key;
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
}

export function Table<Item>({ label, columns, rows, rowKey, empty }: TableProps<Item>) {
  if (rows.length === 0 && empty) return empty;
  return (
    <div className="table" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ header, align, hideHeader }) => (
              <th key={header} scope="col" data-align={align}>
                <span className={hideHeader ? 'visually-hidden' : undefined}>{header}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((item, index) => (
            <tr key={rowKey(item, index)}>
              {columns.map(({ header, cell, align }) => (
                <td key={header} data-align={align}>
                  {cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
