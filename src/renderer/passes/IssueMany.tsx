import { Images } from 'lucide-react';
import { useRef, useState } from 'react';
import type { InputOf } from '../../server/console-api.ts';
import { ColumnPickers, EncodingPicker, ExtraPicker, SheetPicker } from '../import/Pickers.tsx';
import { spreadsheetTypes } from '../import/options.ts';
import { call, toBase64, useAction, useQuery, useTopic } from '../station/index.ts';
import {
  Button,
  Checkbox,
  Columns,
  Dialog,
  DropZone,
  ErrorNotice,
  Progress,
  Row,
  Select,
  useSettled,
} from '../ui/index.ts';
import { EventDates } from './EventDates.tsx';
import { Issued } from './Issued.tsx';
import { PeoplePreview, signedColumns } from './PeoplePreview.tsx';
import { reducedPhoto } from './photo.ts';
import { typeOptions, type PassType } from './types.ts';

type Options = Omit<InputOf<'passes.previewMany'>, 'bytes'>;

interface IssueManyProps {
  types: PassType[];
  onClose: () => void;
}

const title = 'Issue from a spreadsheet';

const dateOrders = [
  { value: '', label: 'As the file shows' },
  { value: 'dmy', label: '3 April (day first)' },
  { value: 'mdy', label: '4 March (month first)' },
] as const;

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
      <span className="small muted">{count ? `Chosen: ${count}` : 'Those that the file names.'}</span>
    </Row>
  );
}

export function IssueFromFile({ bytes, types, onClose }: IssueManyProps & { bytes: string }) {
  const [options, setOptions] = useState<Options>({ type: types[0]?.id, onlyNew: true });
  const settled = useSettled(options);
  const change = (changes: Options) => setOptions({ ...options, ...changes });
  const { data: file, error, loading } = useQuery('passes.previewMany', { ...settled, bytes });
  const [photoFiles, setPhotoFiles] = useState<File[]>([]);
  const [photosRead, setPhotosRead] = useState(0);
  const issuing = useTopic('passes')?.issuing;
  const issue = useAction(async () => {
    const photos = [];
    for (const photo of photoFiles) {
      // An unreadable photo goes as an empty one, so that the station names its row.
      photos.push({ name: photo.name, bytes: await reducedPhoto(photo).catch(() => '') });
      setPhotosRead(photos.length);
    }
    return call('passes.issueMany', { ...settled, bytes, photos });
  });

  if (issue.result && file) {
    return (
      <Dialog title={title} wide onClose={onClose}>
        <Issued outcome={issue.result} signed={signedColumns(file)} onClose={onClose} />
      </Dialog>
    );
  }

  const [step, done, total] =
    issuing || photosRead === photoFiles.length
      ? ['Issuing passes', issuing?.done ?? 0, issuing?.total ?? 0]
      : ['Reading photos', photosRead, photoFiles.length];
  const ready = Boolean(file?.count) && !error && !loading && settled === options;
  const picking = file && { file, options, change };
  const has = (field: string) => file?.columns.some((column) => column.field === field);
  const type = types.find(({ id }) => id === options.type);
  const dates = { validFrom: options.validFrom ?? type?.validFrom, validUntil: options.validUntil ?? type?.validUntil };
  const actions = (
    <>
      <Button onClick={onClose}>{issue.busy ? 'Close' : 'Cancel'}</Button>
      <Button variant="primary" disabled={!ready} busy={issue.busy} onClick={issue.run}>
        Issue passes
      </Button>
    </>
  );

  return (
    <Dialog title={title} wide onClose={onClose} actions={actions}>
      <div className="import">
        <div>
          {file && file.holderCount > 0 && (
            <Checkbox
              label="Only to those who are new"
              hint={`${file.holderCount.toLocaleString()} in this file ${file.holderCount === 1 ? 'was' : 'were'} given a pass before.`}
              checked={options.onlyNew === true}
              onChange={(onlyNew) => change({ onlyNew })}
            />
          )}
          <Columns min={9}>
            <Select
              label="Pass type"
              value={options.type ?? ''}
              onChange={(type) => change({ type })}
              options={typeOptions(types)}
            />
            {picking && <SheetPicker {...picking} />}
            {picking && <EncodingPicker {...picking} />}
            {has('dateOfBirth') && (
              <Select
                label="03/04/1990 means"
                value={options.dateOrder ?? ''}
                onChange={(order) => change({ dateOrder: order === '' ? undefined : order })}
                options={dateOrders}
              />
            )}
          </Columns>
          <EventDates dates={dates} onChange={change} />
          {has('face') && <PhotosPicker count={photoFiles.length} onChange={setPhotoFiles} />}
          {picking && <ExtraPicker {...picking} legend="Also put on each pass" />}
          {picking && (
            <details open={file.fileProblem !== undefined || options.fields !== undefined || undefined}>
              <summary>Choose the columns</summary>
              <ColumnPickers {...picking} />
            </details>
          )}
        </div>
        <div>
          <ErrorNotice error={error ?? issue.error} />
          {issue.busy && (
            <div>
              <p className="small muted">{total ? `${step}: ${done} of ${total}` : step}</p>
              <Progress label={step} value={total ? done / total : undefined} />
            </div>
          )}
          {!file && loading && <Progress label="Reading the spreadsheet" />}
          {picking && !error && <PeoplePreview {...picking} />}
        </div>
      </div>
    </Dialog>
  );
}

export function IssueMany(props: IssueManyProps) {
  const open = useAction(toBase64);
  if (open.result !== undefined) return <IssueFromFile {...props} bytes={open.result} />;
  return (
    <Dialog title={title} onClose={props.onClose}>
      <DropZone
        label="Choose a spreadsheet"
        accept={spreadsheetTypes}
        hint="CSV, Excel or ODS, as a ticket shop or a form saves it. You see who gets a pass before any is issued."
        onFile={open.run}
      />
      <ErrorNotice error={open.error} />
    </Dialog>
  );
}
