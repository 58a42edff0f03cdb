import { FileSpreadsheet, Plus, Smartphone } from 'lucide-react';
import { useState } from 'react';
import { goTo } from '../shell/route.ts';
import { call, useAction, useQuery, useTopic } from '../station/index.ts';
import { Button, Card, ErrorNotice, Notice, Page, Tabs } from '../ui/index.ts';
import { IssueMany } from './IssueMany.tsx';
import { IssueOne } from './IssueOne.tsx';
import { PassDialog } from './PassDialog.tsx';
import { PassList } from './PassList.tsx';
import { PassTypes } from './PassTypes.tsx';

const views = [
  { value: 'issued', label: 'Issued' },
  { value: 'types', label: 'Pass types' },
] as const;

function Rehearsal() {
  const on = useTopic('passes')?.rehearsal ?? false;
  const change = useAction(async () => {
    await call('passes.rehearse', { on: !on });
    if (!on) goTo('door');
  });
  return (
    <Card
      title={on ? 'A rehearsal is on' : 'Rehearse the door'}
      description="A pretend phone appears beside the door and presents your passes. Check-ins are marked as a rehearsal in the log, and use up no pass."
      actions={
        <Button icon={Smartphone} busy={change.busy} onClick={change.run}>
          {on ? 'End the rehearsal' : 'Start a rehearsal'}
        </Button>
      }
    >
      <ErrorNotice error={change.error} />
    </Card>
  );
}

export function PassesScreen() {
  const { data: catalogue, error, reload } = useQuery('passes.types');
  const [view, setView] = useState<(typeof views)[number]['value']>('issued');
  const [open, setOpen] = useState<'one' | 'many' | { pass: string }>();
  const problem = useTopic('passes')?.problem;
  const demo = useTopic('station')?.demo;
  const close = () => setOpen(undefined);
  const show = (pass: string) => setOpen({ pass });

  return (
    <Page
      title="Passes"
      description="Tickets and cards of your own, to print or send to a phone."
      actions={
        <>
          <Button icon={FileSpreadsheet} onClick={() => setOpen('many')}>
            From a spreadsheet
          </Button>
          <Button variant="primary" icon={Plus} onClick={() => setOpen('one')}>
            Issue a pass
          </Button>
        </>
      }
    >
      {problem && (
        <Notice tone="bad" title="This station cannot sign passes">
          {problem}
        </Notice>
      )}
      <ErrorNotice error={error} />
      <Tabs label="Passes and their types" value={view} onChange={setView} options={views} />
      {view === 'issued' && <PassList onOpen={show} />}
      {view === 'issued' && !demo && <Rehearsal />}
      {catalogue && (
        <>
          {view === 'types' && <PassTypes {...catalogue} onChanged={reload} />}
          {open === 'one' && <IssueOne {...catalogue} onIssued={show} onClose={close} />}
          {open === 'many' && <IssueMany types={catalogue.types} onClose={close} />}
          {typeof open === 'object' && <PassDialog id={open.pass} attributes={catalogue.attributes} onClose={close} />}
        </>
      )}
    </Page>
  );
}
