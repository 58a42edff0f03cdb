import { Trash2 } from 'lucide-react';
import type { OutputOf } from '../../server/console-api.ts';
import { Badge, Button, formatDate, formatDateTime, Table, type Column } from '../ui/index.ts';
import './trust.css';

export type Issuer = OutputOf<'trust.list'>['issuers'][number];
export type Item = Issuer['items'][number] & { isNew?: boolean };

export const kindNames = {
  key: 'Key',
  certificate: 'Certificate',
  'decryption-key': 'Decryption key',
  context: 'Context',
  'status-list': 'Status list',
  crl: 'Revocation list',
};

export function ago(time: string): string {
  const minutes = Math.trunc((Date.parse(time) - Date.now()) / 60_000);
  const words = new Intl.RelativeTimeFormat('en');
  if (minutes === 0) return 'just now';
  if (Math.abs(minutes) < 60) return words.format(minutes, 'minute');
  return Math.abs(minutes) < 48 * 60
    ? words.format(Math.trunc(minutes / 60), 'hour')
    : words.format(Math.trunc(minutes / 1440), 'day');
}

function Age({ item: { missing, fetchedAt, expires } }: { item: Item }) {
  if (missing) return <Badge tone="warn">Missing</Badge>;
  return (
    <span className="item-age">
      {fetchedAt && (
        <time dateTime={fetchedAt} title={formatDateTime(fetchedAt)}>
          {ago(fetchedAt)}
        </time>
      )}
      {expires && <span className="small muted">until {formatDate(expires)}</span>}
    </span>
  );
}

const columns: Column<Item>[] = [
  { header: 'Item', cell: ({ kind }) => <span className="item-kind">{kindNames[kind]}</span> },
  {
    header: 'Name and fingerprint',
    cell: ({ label, fingerprint, failure, isNew }) => (
      <div className="item-name">
        <span>
          <bdi>{label}</bdi> {isNew && <Badge tone="info">New</Badge>}
        </span>
        {fingerprint && <code className="fingerprint">{fingerprint}</code>}
        {failure && <span className="small item-failure">{failure}</span>}
      </div>
    ),
  },
  { header: 'Fetched', align: 'end', cell: (item) => <Age item={item} /> },
];

export function Items({ of, items, onRemove }: { of: string; items: Item[]; onRemove?: (item: Item) => void }) {
  const removal: Column<Item> = {
    header: 'Remove',
    hideHeader: true,
    align: 'end',
    cell: (item) => (
      <Button
        small
        variant="quiet"
        icon={Trash2}
        aria-label={`Remove ${item.label}`}
        onClick={() => onRemove?.(item)}
      />
    ),
  };
  return (
    <Table
      label={`Held for ${of}`}
      rows={items}
      rowKey={(_, index) => index}
      columns={onRemove ? [...columns, removal] : columns}
    />
  );
}
