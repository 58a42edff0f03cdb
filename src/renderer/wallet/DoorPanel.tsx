import { useState } from 'react';
import { useStayUnlocked } from '../lock/useStayUnlocked.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import { Button, ErrorNotice, Notice, Tabs } from '../ui/index.ts';
import { Visitors } from './Visitors.tsx';
import { Wallet } from './Wallet.tsx';
import './wallet.css';

const views = [
  { value: 'visitors', label: 'Visitors' },
  { value: 'wallet', label: 'Wallet' },
] as const;

function DemoPhone() {
  const [view, setView] = useState<(typeof views)[number]['value']>('visitors');
  const locked = useTopic('lock')?.locked;
  const wallet = locked ? <Notice tone="neutral">Unlock the console to use the wallet.</Notice> : <Wallet />;
  return (
    <>
      <div className="phone-page">{view === 'visitors' ? <Visitors /> : wallet}</div>
      <footer>
        <Tabs label="What the phone shows" value={view} onChange={setView} options={views} />
      </footer>
    </>
  );
}

function RehearsalPhone() {
  // Locking ends the rehearsal.
  useStayUnlocked();
  const end = useAction(() => call('passes.rehearse', { on: false }));
  return (
    <>
      <div className="phone-page">
        <Wallet />
        <ErrorNotice error={end.error} />
      </div>
      <footer>
        <Button small busy={end.busy} onClick={end.run}>
          End the rehearsal
        </Button>
      </footer>
    </>
  );
}

/** A pretend phone beside the door, in the demo and in a rehearsal. */
export function DoorPanel() {
  const demo = useTopic('station')?.demo;
  const rehearsal = useTopic('passes')?.rehearsal;
  if (!demo && !rehearsal) return null;
  return (
    <aside className="phone-stand" aria-label="Pretend phone">
      <div className="phone">
        <header className="small">{demo ? 'Demo' : 'Rehearsal'} phone</header>
        {demo ? <DemoPhone /> : <RehearsalPhone />}
      </div>
    </aside>
  );
}
