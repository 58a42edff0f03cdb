import type { OutputOf } from '../../server/console-api.ts';
import { Counts } from '../log/Today.tsx';
import { Badge, Card, formatDateTime, Table, type Column } from '../ui/index.ts';

type Venue = OutputOf<'hub.overview'>;
type Door = Venue['doors'][number];

/** A door reports every five seconds. */
const silentAfterSeconds = 15;
const relative = new Intl.RelativeTimeFormat('en');

function ago(seconds: number): string {
  if (seconds < 60) return relative.format(-seconds, 'second');
  if (seconds < 3600) return relative.format(-Math.floor(seconds / 60), 'minute');
  if (seconds < 86_400) return relative.format(-Math.floor(seconds / 3600), 'hour');
  return relative.format(-Math.floor(seconds / 86_400), 'day');
}

const doorColumns: Column<Door>[] = [
  {
    header: 'Door',
    cell: ({ name, thisDoor, forked }) => (
      <>
        <strong>{name}</strong> {thisDoor && <Badge>This door</Badge>}{' '}
        {forked && <Badge tone="warn">Restored or copied</Badge>}
      </>
    ),
  },
  {
    header: 'Last heard from',
    cell: ({ silentSeconds }) =>
      silentSeconds < silentAfterSeconds ? (
        <Badge tone="good">Just now</Badge>
      ) : (
        <Badge tone="warn">{ago(silentSeconds)}</Badge>
      ),
  },
  { header: 'Accepted today', align: 'end', cell: ({ counts }) => counts.accept.toLocaleString() },
  { header: 'Rejected today', align: 'end', cell: ({ counts }) => counts.reject.toLocaleString() },
  { header: 'Log entries', align: 'end', cell: ({ entries }) => entries.toLocaleString() },
];

const doubleColumns: Column<Venue['doubleEntries']['newest'][number]>[] = [
  { header: 'Let in', cell: ({ otherDoor, otherAt }) => `${otherDoor}, ${formatDateTime(otherAt)}` },
  { header: 'Also let in', cell: ({ door, at }) => `${door}, ${formatDateTime(at)}` },
  { header: 'Search the log for', cell: ({ checkInId }) => <code>{checkInId.slice(0, 8)}</code> },
];

export function Overview({ venue: { doors, totals, doubleEntries } }: { venue: Venue }) {
  return (
    <>
      <Counts label="Scans today, all doors" counts={totals} />
      <Card>
        <Table label="Doors" columns={doorColumns} rows={doors} rowKey={({ stationId }) => stationId} />
      </Card>
      {doubleEntries.total > 0 && (
        <Card
          title={`Double entries: ${doubleEntries.total.toLocaleString()}`}
          description="Passes that got in twice while a door could not reach the hub. The newest come first."
        >
          <Table
            label="Double entries"
            columns={doubleColumns}
            rows={doubleEntries.newest}
            rowKey={({ checkInId }) => checkInId}
          />
        </Card>
      )}
    </>
  );
}
