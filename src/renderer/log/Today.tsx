import { ChartColumn } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { Button, Card, Columns, Stat } from '../ui/index.ts';
import { decisions, reasonInWords } from './words.tsx';

type Summary = OutputOf<'audit.today'>;
type Hour = Summary['arrivals'][number];

const hourMs = 3_600_000;
const fewestHours = 8;
const totalOf = ({ accept, review, reject }: Summary['counts']) => accept + review + reject;
const hourLabel = ({ hour }: Hour) => new Date(hour).toLocaleTimeString(undefined, { hour: 'numeric' });

/** Every hour from the first arrival to the last, the quiet ones too. */
function everyHour(arrivals: Hour[]): Hour[] {
  const [first = 0, last = 0] = [arrivals[0], arrivals.at(-1)].map((known) => Date.parse(known?.hour ?? ''));
  return Array.from({ length: Math.max(fewestHours, (last - first) / hourMs + 1) }, (_, index) => {
    const hour = new Date(first + index * hourMs).toISOString();
    return arrivals.find((known) => known.hour === hour) ?? { hour, accept: 0, review: 0, reject: 0 };
  });
}

function Arrivals({ arrivals }: Pick<Summary, 'arrivals'>) {
  const hours = everyHour(arrivals);
  const most = Math.max(...hours.map(totalOf));
  return (
    <ol className="arrivals" data-dense={hours.length > 12}>
      {hours.map((hour) => {
        const words = `${hourLabel(hour)}: ${hour.accept} accepted, ${hour.reject} rejected, ${hour.review} undecided`;
        return (
          <li key={hour.hour} title={words}>
            <span className="visually-hidden">{words}</span>
            <div className="arrivals-bar" aria-hidden>
              {totalOf(hour) > 0 && <span>{totalOf(hour)}</span>}
              {(['reject', 'review', 'accept'] as const)
                .filter((decision) => hour[decision] > 0)
                .map((decision) => (
                  <i
                    key={decision}
                    data-tone={decisions[decision].tone}
                    style={{ height: `${(hour[decision] / most) * 5}rem` }}
                  />
                ))}
            </div>
            <span className="arrivals-hour" aria-hidden>
              {hourLabel(hour)}
            </span>
          </li>
        );
      })}
    </ol>
  );
}

const Legend = () => (
  <span className="arrivals-legend small muted" aria-hidden>
    <i data-tone="good" /> Accepted <i data-tone="warn" /> Undecided <i data-tone="bad" /> Rejected
  </span>
);

function Reasons({ reasons, onPick }: Pick<Summary, 'reasons'> & { onPick: (code: string) => void }) {
  const most = reasons[0]?.count;
  if (!most) return <p className="muted">Nobody has been rejected today.</p>;
  return (
    <ul className="reasons-chart">
      {reasons.slice(0, 5).map(({ code, count }) => (
        <li key={code}>
          <button type="button" title="Show these entries" onClick={() => onPick(code)}>
            <span>{reasonInWords(code)}</span>
            <i style={{ width: `${(count / most) * 100}%` }} />
            <strong>{count}</strong>
          </button>
        </li>
      ))}
    </ul>
  );
}

export const Counts = ({ label, counts }: Pick<Summary, 'counts'> & { label: string }) => (
  <Columns min={9}>
    <Stat label={label} value={totalOf(counts).toLocaleString()} />
    <Stat label="Accepted" value={counts.accept.toLocaleString()} tone={counts.accept ? 'good' : undefined} />
    <Stat label="Rejected" value={counts.reject.toLocaleString()} tone={counts.reject ? 'bad' : undefined} />
    <Stat label="Undecided" value={counts.review.toLocaleString()} tone={counts.review ? 'warn' : undefined} />
  </Columns>
);

export function Today({ summary, onPickReason }: { summary: Summary; onPickReason: (code: string) => void }) {
  const { counts, arrivals, reasons } = summary;
  // Folded away at first, so that the entries have the room on a laptop.
  const [charted, setCharted] = useState(false);
  return (
    <>
      <div className="log-today">
        <Counts label="Scans today" counts={counts} />
        <Button
          small
          icon={ChartColumn}
          disabled={!arrivals.length}
          aria-expanded={charted}
          onClick={() => setCharted(!charted)}
        >
          Charts
        </Button>
      </div>
      {charted && (
        <Columns min={22}>
          <Card title="Scans by hour" actions={<Legend />}>
            <Arrivals arrivals={arrivals} />
          </Card>
          <Card title="Reasons for rejection">
            <Reasons reasons={reasons} onPick={onPickReason} />
          </Card>
        </Columns>
      )}
    </>
  );
}
