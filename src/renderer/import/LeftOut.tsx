import { Button, Table } from '../ui/index.ts';
import type { PickerProps } from './options.ts';

interface LeftOutProps extends Omit<PickerProps, 'file'> {
  rows: { line: number; name?: string; cause: string; canTake: boolean }[];
  /** May be more than are shown. */
  count: number;
}

const rowCount = (count: number) => (count === 1 ? '1 row' : `${count.toLocaleString()} rows`);

export function LeftOut({ rows, count, options: { take = [] }, change }: LeftOutProps) {
  if (!count && !take.length) return null;
  const takeButton = ({ line, canTake }: LeftOutProps['rows'][number]) =>
    canTake && (
      <Button small aria-label={`Take line ${line}`} onClick={() => change({ take: [...take, line] })}>
        Take
      </Button>
    );
  return (
    <section className="import-rows">
      <header>
        <h3>
          {rowCount(count)} left out{count > rows.length && `, the first ${rows.length} shown`}
        </h3>
        {take.length > 0 && (
          <Button small variant="quiet" onClick={() => change({ take: undefined })}>
            Undo: {rowCount(new Set(take).size)} taken
          </Button>
        )}
      </header>
      {count > 0 && (
        <Table
          label="Rows left out"
          rows={rows}
          rowKey={({ line }) => line}
          columns={[
            { header: 'Line', cell: ({ line }) => line },
            { header: 'Who', cell: ({ name }) => <bdi>{name}</bdi> },
            { header: 'Why', cell: ({ cause }) => cause },
            { header: 'Take after all', hideHeader: true, align: 'end', cell: takeButton },
          ]}
        />
      )}
    </section>
  );
}

export const Notes = ({ notes }: { notes: string[] }) =>
  notes.length > 0 && (
    <ul className="import-notes small muted">
      {notes.map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
