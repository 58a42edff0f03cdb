import { ChevronRight } from 'lucide-react';
import { Badge, Button, type Column } from '../ui/index.ts';
import { ChannelLabel, inWords, Outcome, reasonInWords, type Entry } from './words.tsx';

const timeFormat = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
  second: '2-digit',
});

function Happened({ entry }: { entry: Entry }) {
  const { action, details, personal, decision, reasons = [] } = entry;
  // Every printed code could be a copy: that is no news on a row that was accepted.
  const reason = reasons.find(({ code }) => decision !== 'accept' || code !== 'holder-unproven');
  const changed =
    action === 'preferences-changed'
      ? Object.keys(details ?? {})
          .map(inWords)
          .join(', ')
      : undefined;
  const words = [
    action && action !== 'decide' && inWords(action),
    personal?.note ?? changed ?? (reason && reasonInWords(reason.code)),
  ];
  return (
    <span className="log-happened" title={reason?.message}>
      {entry.mode && <Badge>{inWords(entry.mode)}</Badge>}{' '}
      {entry.details?.hub === 'offline' && <Badge tone="warn">Offline</Badge>}{' '}
      {[...new Set(words)].filter(Boolean).join(': ')}
    </span>
  );
}

export const entryColumns = (issuerNames: Map<string, string>, open: (entry: Entry) => void): Column<Entry>[] => [
  { header: 'Time', cell: ({ time }) => <time dateTime={time}>{timeFormat.format(new Date(time))}</time> },
  { header: 'Decision', cell: (entry) => <Outcome entry={entry} /> },
  {
    header: 'Came by',
    cell: ({ channel }) => <span className="log-word">{channel && <ChannelLabel name={channel} />}</span>,
  },
  {
    header: 'Issuer',
    cell: ({ issuer }) => (
      <span className="log-issuer" title={issuer}>
        {issuer && (issuerNames.get(issuer) ?? issuer)}
      </span>
    ),
  },
  { header: 'What happened', cell: (entry) => <Happened entry={entry} /> },
  {
    header: 'Details',
    hideHeader: true,
    align: 'end',
    cell: (entry) => (
      <Button
        small
        variant="quiet"
        icon={ChevronRight}
        aria-label={`Details of entry ${entry.seq}`}
        onClick={() => open(entry)}
      />
    ),
  },
];
