import { LogOut, Search, Users } from 'lucide-react';
import { useState } from 'react';
import { localeOf, useLanguage } from '../languages/language.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import { Button, ErrorNotice, Tabs } from '../ui/index.ts';
import { FindDialog } from './FindDialog.tsx';
import { usePinGate } from './usePinGate.tsx';
import './people.css';

function HeadCount({ inside, capacity }: { inside: number; capacity?: number }) {
  const { code, words } = useLanguage();
  const written = (count: number) => count.toLocaleString(localeOf(code));
  return (
    <p className="head-count" data-full={capacity !== undefined && inside >= capacity} data-testid="head-count">
      <Users /> {words.people.states.inside}{' '}
      <strong dir="ltr">
        {capacity === undefined ? written(inside) : `${written(inside)} / ${written(capacity)}`}
      </strong>
    </p>
  );
}

/** The head count, the way to scan, and the search. Only an attended door has them. */
export function DoorTools() {
  const words = useLanguage().words.people;
  const people = useTopic('people');
  const showsResult = useTopic('door')?.result !== undefined;
  const gate = usePinGate();
  const [finding, setFinding] = useState(false);
  const turn = useAction((direction: 'in' | 'out') => call('door.setDirection', { direction }));
  // A result covers the header. A dialog left open would be unseen, and would still block the result's buttons.
  if (finding && showsResult) setFinding(false);
  if (!people) return null;
  return (
    <>
      <HeadCount {...people} />
      <div data-hands-only>
        <Tabs
          label={words.direction}
          options={[
            { value: 'in', label: words.entry },
            { value: 'out', label: words.exit },
          ]}
          value={people.direction}
          onChange={(direction) => gate.guarded(() => turn.run(direction))}
        />
      </div>
      {people.hasPeople && (
        <Button icon={Search} onClick={() => gate.guarded(() => setFinding(true))}>
          {words.find}
        </Button>
      )}
      <ErrorNotice error={turn.error} />
      {finding && !gate.closed && <FindDialog onClose={() => setFinding(false)} />}
      {!showsResult && gate.dialog}
    </>
  );
}

/** So that nobody takes an exit for an entrance, on either display. */
export function ExitBanner() {
  const words = useLanguage().words.people;
  if (useTopic('people')?.direction !== 'out') return null;
  return (
    <p className="exit-banner" role="status">
      <LogOut /> {words.exitBanner}
    </p>
  );
}
