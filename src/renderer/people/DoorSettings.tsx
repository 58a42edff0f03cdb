import { useState } from 'react';
import type { InputOf } from '../../server/console-api.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import { Button, Card, Columns, Dialog, ErrorNotice, Switch } from '../ui/index.ts';

export function DoorSettings() {
  const people = useTopic('people');
  const pinSet = useTopic('lock')?.pinSet;
  const [emptying, setEmptying] = useState(false);
  const change = useAction((changes: InputOf<'people.change'>) => call('people.change', changes));
  const empty = useAction(() => call('people.checkAllOut').then(() => setEmptying(false)));
  if (!people) return null;
  const checkAllOut = (
    <Button disabled={people.inside === 0} onClick={() => setEmptying(true)}>
      Check everyone out
    </Button>
  );
  return (
    <Card title="At the door" actions={checkAllOut}>
      <Columns>
        <Switch
          label="Search, undo and exit need the PIN"
          hint={`${pinSet ? '' : 'No PIN is set yet. '}An unattended door never offers them.`}
          checked={people.needsPin}
          onChange={(needsPin) => change.run({ needsPin })}
        />
        <Switch
          label="This door scans people out"
          hint="The attendant can switch this on the door screen."
          checked={people.direction === 'out'}
          onChange={(on) => change.run({ direction: on ? 'out' : 'in' })}
        />
      </Columns>
      <ErrorNotice error={change.error} />
      {emptying && (
        <Dialog
          title="Check everyone out?"
          onClose={() => setEmptying(false)}
          actions={
            <Button variant="primary" busy={empty.busy} onClick={empty.run}>
              Check out {people.inside.toLocaleString()}
            </Button>
          }
        >
          <p>The head count goes to 0 at every door. The record of who came stays.</p>
          <p>If the policy lets people back in after an exit, each of their tickets works once more.</p>
          <ErrorNotice error={empty.error} />
        </Dialog>
      )}
    </Card>
  );
}
