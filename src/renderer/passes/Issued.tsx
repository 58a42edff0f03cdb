import { Ban, Eye, FolderArchive, Printer } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, download, useAction, useQuery } from '../station/index.ts';
import { Button, ErrorNotice, Notice, Row, Table } from '../ui/index.ts';
import { Confirm } from './Confirm.tsx';
import { passCount } from './types.ts';

export interface SignedColumn {
  heading: string;
  claim: string;
}

/** The door shows only what the policy names. */
function ShowAtDoor({ signed }: { signed: SignedColumn[] }) {
  const { data, reload } = useQuery('policy.get');
  const unshown = signed.filter(({ claim }) => !data?.policy.show.includes(claim));
  const show = useAction(async () => {
    const { policy } = await call('policy.get');
    const shown = new Set([...policy.show, ...unshown.map(({ claim }) => claim)]);
    await call('policy.set', { policy: { ...policy, show: [...shown] } });
    reload();
  });
  if (!data || !signed.length) return null;
  const names = signed.map(({ heading, claim }) => `${heading} (“${claim}” in the policy)`).join(', ');
  return (
    <>
      <Row align="between">
        <p className="small">
          Signed into the passes{unshown.length ? '' : ', and shown at the door'}: {names}.
        </p>
        {unshown.length > 0 && !data.fixed && (
          <Button small icon={Eye} busy={show.busy} onClick={show.run}>
            Show at the door
          </Button>
        )}
      </Row>
      <ErrorNotice error={show.error} />
    </>
  );
}

interface IssuedProps {
  outcome: OutputOf<'passes.issueMany'>;
  signed: SignedColumn[];
  onClose: () => void;
}

export function Issued({ outcome, signed, onClose }: IssuedProps) {
  const { batch, issued, failed, skipped, notes, stopped } = outcome;
  const [revoking, setRevoking] = useState(false);
  const print = useAction(() => download('passes.print', { batch }));
  const saveZip = useAction(() => download('passes.saveZip', { batch }));
  return (
    <>
      <Notice tone={failed.length || stopped ? 'warn' : 'good'} title={`Issued ${passCount(issued)}`}>
        {stopped && <p>{stopped}</p>}
        {skipped.length > 0 && <p>Not new, and passed over: {skipped.length.toLocaleString()}.</p>}
        {failed.length > 0 && (
          <p>The rows below were left out. If you correct them and import the file again, only they get a pass.</p>
        )}
        {notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
      </Notice>
      {failed.length > 0 && (
        <div className="import-rows">
          <Table
            label="Rows left out"
            rows={failed}
            rowKey={({ line }) => line}
            columns={[
              { header: 'Line', cell: ({ line }) => line },
              { header: 'Name', cell: ({ name }) => <bdi>{name}</bdi> },
              { header: 'Why', cell: ({ message }) => message },
            ]}
          />
        </div>
      )}
      {issued > 0 && <ShowAtDoor signed={signed} />}
      <ErrorNotice error={print.error ?? saveZip.error} />
      {issued > 0 && (
        <Row align="between">
          <Row>
            <Button variant="primary" icon={Printer} busy={print.busy} onClick={print.run}>
              Print {passCount(issued)}
            </Button>
            <Button icon={FolderArchive} busy={saveZip.busy} onClick={saveZip.run}>
              Save to e-mail (ZIP)
            </Button>
          </Row>
          <Button variant="danger" icon={Ban} onClick={() => setRevoking(true)}>
            Revoke them
          </Button>
        </Row>
      )}
      {revoking && (
        <Confirm
          title={`Revoke ${passCount(issued)}?`}
          verb="Revoke"
          work={() => call('passes.revokeBatch', { batch }).then(onClose)}
          onClose={() => setRevoking(false)}
        >
          Every pass from this spreadsheet stops working. This cannot be undone.
        </Confirm>
      )}
    </>
  );
}
