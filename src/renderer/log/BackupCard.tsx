import { Archive, ArchiveRestore } from 'lucide-react';
import { useState } from 'react';
import { call, Failure, saveFrom, useAction, useQuery, useTopic } from '../station/index.ts';
import { Button, Card, Choices, Dialog, ErrorNotice, Form, Notice, Row, Select, TextField } from '../ui/index.ts';
import { JobProgress } from './JobProgress.tsx';

const forEver = 'for-ever';
const periodLabel = (days: number) => (days === 1 ? '1 day' : `${days} days`);

function Retention({ days, onChanged }: { days: number | null; onChanged: () => void }) {
  const stored = days === null ? forEver : String(days);
  const [chosen, setChosen] = useState(stored);
  const save = useAction(async () => {
    const result = await call('audit.setRetention', { days: chosen === forEver ? null : Number(chosen) });
    onChanged();
    return result;
  });
  const periods = [...new Set([1, 7, 30, 90, 365, days ?? 1])].sort((one, other) => one - other);
  return (
    <>
      <Row align="end">
        <Select
          label="Keep personal data for"
          value={chosen}
          onChange={setChosen}
          options={[
            ...periods.map((days) => ({ value: String(days), label: periodLabel(days) })),
            { value: forEver, label: 'No time limit' },
          ]}
        />
        {chosen !== stored && (
          <Button variant={chosen === forEver ? undefined : 'danger'} busy={save.busy} onClick={save.run}>
            {chosen === forEver ? 'Save' : 'Save, and erase what is older'}
          </Button>
        )}
      </Row>
      <p className="small muted">
        Older entries lose all that tells who came, and the door forgets that those passes were used. Time, issuer and
        decision stay.
      </p>
      <ErrorNotice error={save.error} />
      {save.result && <Notice tone="good">Saved. Entries that lost their personal data: {save.result.erased}.</Notice>}
    </>
  );
}

function BackupDialog({ canRestore, onClose }: { canRestore: boolean; onClose: () => void }) {
  const [passphrase, setPassphrase] = useState('');
  const [repeated, setRepeated] = useState('');
  const save = useAction(async () => {
    if (passphrase !== repeated) throw new Failure('bad-input', 'The two passphrases differ.');
    const { url, job } = await call('audit.backUp', { passphrase });
    saveFrom(url);
    return job;
  });
  return (
    <Dialog title="Back up this station" onClose={onClose}>
      <Form onSubmit={save.run}>
        <p className="muted">
          One encrypted file with the log, the settings and the station’s keys.{' '}
          {!canRestore && (
            <>
              To restore it, close Lintel and run <code>lintel restore FILE</code>.
            </>
          )}
        </p>
        <TextField
          label="Passphrase"
          type="password"
          hint="At least 10 characters. Without it, nobody can open the backup."
          value={passphrase}
          onChange={setPassphrase}
        />
        <TextField label="Passphrase again" type="password" value={repeated} onChange={setRepeated} />
        <ErrorNotice error={save.error} />
        {save.result && (
          <JobProgress id={save.result} label="Backing up">
            <Notice tone="good">The backup is complete.</Notice>
          </JobProgress>
        )}
        <Row>
          <Button type="submit" variant="primary" busy={save.busy}>
            Download backup
          </Button>
        </Row>
      </Form>
    </Dialog>
  );
}

export function BackupCard() {
  const { data, error, reload } = useQuery('audit.keeping');
  const [backingUp, setBackingUp] = useState(false);
  const station = useTopic('station');
  const canRestore = station?.desktop === true && !station.demo;
  const restore = useAction(() => call('station.restore'));
  const protect = useAction(async (protection: 'file' | 'system') => {
    await call('audit.protectKey', { protection });
    reload();
  });
  return (
    <Card
      title="Retention and backup"
      actions={
        <Row>
          {canRestore && (
            <Button icon={ArchiveRestore} onClick={restore.run}>
              Restore from a backup
            </Button>
          )}
          <Button icon={Archive} onClick={() => setBackingUp(true)}>
            Back up
          </Button>
        </Row>
      }
    >
      <ErrorNotice error={error ?? protect.error ?? restore.error} />
      {data?.retentionProblem && (
        <Notice tone="bad" title="Old personal data could not be erased">
          {data.retentionProblem}
        </Notice>
      )}
      {data && <Retention days={data.retentionDays} onChanged={reload} />}
      {data?.keychainAvailable && (
        <Choices
          label="Protection of this station’s keys"
          value={data.keyProtection}
          onChange={protect.run}
          options={[
            {
              value: 'system',
              label: 'Use the system’s keychain',
              hint: 'Only this app, for this user, can use the keys. Back up first: if the keychain is lost, so are they.',
            },
            {
              value: 'file',
              label: 'Use file permissions',
              hint: 'The lintel command can use them too, and the folder can be moved.',
            },
          ]}
        />
      )}
      {backingUp && <BackupDialog canRestore={canRestore} onClose={() => setBackingUp(false)} />}
    </Card>
  );
}
