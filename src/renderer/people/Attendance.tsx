import type { OutputOf } from '../../server/console-api.ts';
import { Card, Columns, Stat, Table, type Column } from '../ui/index.ts';

type List = OutputOf<'people.list'>;
type Counts = List['tickets'][number];

const written = (count: number) => count.toLocaleString();

const columns: Column<Counts>[] = [
  { header: 'Ticket type', cell: ({ ticketType }) => ticketType || 'None' },
  { header: 'Arrived', align: 'end', cell: ({ inside, left }) => written(inside + left) },
  { header: 'Not arrived', align: 'end', cell: ({ expected }) => written(expected) },
  { header: 'Inside', align: 'end', cell: ({ inside }) => written(inside) },
];

export function Totals({ list: { tickets, inside }, capacity }: { list: List; capacity?: number }) {
  const sum = (state: 'expected' | 'inside' | 'left') => tickets.reduce((total, counts) => total + counts[state], 0);
  const unlisted = inside - sum('inside');
  return (
    <Columns min={9}>
      <Stat
        label="Inside now"
        tone="good"
        value={capacity ? `${written(inside)} / ${written(capacity)}` : written(inside)}
      />
      <Stat label="Arrived" value={written(sum('inside') + sum('left'))} />
      <Stat label="Not arrived" value={written(sum('expected'))} />
      {unlisted > 0 && <Stat label="Inside, not on this list" value={written(unlisted)} />}
    </Columns>
  );
}

export const ByTicket = ({ list: { tickets } }: { list: List }) =>
  tickets.length > 1 && (
    <Card title="By ticket type">
      <Table label="By ticket type" columns={columns} rows={tickets} rowKey={({ ticketType }) => ticketType} />
    </Card>
  );
