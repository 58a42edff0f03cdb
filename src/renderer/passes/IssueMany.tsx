import { Ban, Images, Printer } from 'lucide-react';
import { useRef, useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, download, toBase64, useAction, useTopic } from '../station/index.ts';
import { Button, Dialog, DropZone, ErrorNotice, Form, Notice, Progress, Row, Select, Table } from '../ui/index.ts';
import { Confirm } from './Confirm.tsx';
import { reducedPhoto } from './photo.ts';
import { passCount, typeOptions, type PassType } from './types.ts';

type Outcome = OutputOf<'passes.issueMany'>;

const dateOrders = [
  { value: 'unknown', label: 'As the file shows' },
  { value: 'dmy', label: '3 April (day first)' },
  { value: 'mdy', label: '4 March (month first)' },
] as const;

function Issued({ outcome, onClose }: { outcome: Outcome; onClose: () => void }) {
  const { batch, issued, failed, notes, stopped } = outcome;
  const [revoking, setRevoking] = useState(false);
  const print = useAction(() => download('passes.print', { batch }));
  return (
    <>
      <Notice tone={failed.length || stopped ? 'warn' : 'good'} title={`Issued ${passCount(issued)}`}>
        {stopped && <p>{stopped}</p>}
        {failed.length > 0 && <p>The rows below were left out. Correct them in a file of their own, and issue that.</p>}
        {notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
      </Notice>
      {failed.length > 0 && (
        <div className="pass-failures">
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
      <ErrorNotice error={print.error} />
      {issued > 0 && (
        <Row align="between">
          <Button variant="primary" icon={Printer} busy={print.busy} onClick={print.run}>
            Print {passCount(issued)}
          </Button>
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

function PhotosPicker({ count, onChange }: { count: number; onChange: (photos: File[]) => void }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <Row>
      <Button icon={Images} onClick={() => input.current?.click()}>
        Choose photos
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        accept="image/*"
        aria-label="Choose photos"
        onChange={({ target }) => onChange(Array.from(target.files ?? []))}
      />
      <span className="small muted">
        {count ? `Chosen: ${count}` : 'The files that a "Photo" column names, if any.'}
      </span>
    </Row>
  );
}

export function IssueMany({ types, onClose }: { types: PassType[]; onClose: () => void }) {
  const [type, setType] = useState(types[0]?.id ?? '');
  const [order, setOrder] = useState<(typeof dateOrders)[number]['value']>('unknown');
  const [file, setFile] = useState<File>();
  const [photoFiles, setPhotoFiles] = useState<File[]>([]);
  const [photosRead, setPhotosRead] = useState(0);
  const issuing = useTopic('passes')?.issuing;
  const issue = useAction(async (spreadsheet: File) => {
    const photos = [];
    for (const photo of photoFiles) {
      // An unreadable photo goes as an empty one, so that the station names its row.
      photos.push({ name: photo.name, bytes: await reducedPhoto(photo).catch(() => '') });
      setPhotosRead(photos.length);
    }
    const dateOrder = order === 'unknown' ? undefined : order;
    return call('passes.issueMany', { bytes: await toBase64(spreadsheet), type, dateOrder, photos });
  });
  const [step, done, total] =
    issuing || photosRead === photoFiles.length
      ? ['Issuing passes', issuing?.done ?? 0, issuing?.total ?? 0]
      : ['Reading photos', photosRead, photoFiles.length];

  return (
    <Dialog title="Issue from a spreadsheet" wide={Boolean(issue.result?.failed.length)} onClose={onClose}>
      {issue.result ? (
        <Issued outcome={issue.result} onClose={onClose} />
      ) : (
        <Form onSubmit={() => file && issue.run(file)}>
          <DropZone
            label="Choose a spreadsheet"
            accept=".csv,.tsv,.txt,.xlsx"
            hint={file?.name ?? 'CSV or XLSX, with headings such as "Full Name", "Date of Birth" and "Photo".'}
            onFile={setFile}
          />
          <PhotosPicker count={photoFiles.length} onChange={setPhotoFiles} />
          <Row>
            <Select label="Pass type" value={type} onChange={setType} options={typeOptions(types)} />
            <Select label="03/04/1990 means" value={order} onChange={setOrder} options={dateOrders} />
          </Row>
          <ErrorNotice error={issue.error} />
          {issue.busy ? (
            <div>
              <p className="small muted">{total ? `${step}: ${done} of ${total}` : step}</p>
              <Progress label={step} value={total ? done / total : undefined} />
            </div>
          ) : (
            <Row>
              <Button type="submit" variant="primary" disabled={!file}>
                Issue passes
              </Button>
            </Row>
          )}
        </Form>
      )}
    </Dialog>
  );
}
