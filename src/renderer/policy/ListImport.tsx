import { useEffect, useState } from 'react';
import type { InputOf, OutputOf } from '../../server/console-api.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import {
  Button,
  Checkbox,
  Columns,
  Dialog,
  ErrorNotice,
  Notice,
  NumberField,
  Progress,
  Select,
  Table,
  TextField,
} from '../ui/index.ts';
import { claimSuggestions } from './draft.ts';

export type ListName = InputOf<'policy.importList'>['list'];
type Options = Omit<InputOf<'policy.previewList'>, 'file'>;
type Preview = OutputOf<'policy.previewList'>;

export const listTitles = { guestList: 'Guest list', blockList: 'Block list' };
export const entriesOf = (count: number) => `${count.toLocaleString()} ${count === 1 ? 'entry' : 'entries'}`;

const encodings = {
  'windows-1252': 'Western',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1256': 'Arabic',
  shift_jis: 'Japanese',
  gb18030: 'Chinese',
  'euc-kr': 'Korean',
};

const settleMs = 300;

function Layout({
  preview,
  options,
  change,
}: {
  preview: Preview;
  options: Options;
  change: (changes: Partial<Options>) => void;
}) {
  const [first = '', second = ''] = options.columns ?? preview.chosen;
  const columns = preview.columns.map(({ letter, heading }) => ({ value: letter, label: `${letter} ${heading}` }));
  const choose = (...letters: string[]) => change({ columns: letters.filter(Boolean) });
  const known = { [preview.encoding]: preview.encoding, ...encodings };
  return (
    <Columns min={10}>
      <Select
        label="Column"
        value={first}
        options={[{ value: '', label: 'Choose…' }, ...columns]}
        onChange={(letter) => choose(letter, second)}
      />
      <Select
        label="Followed by"
        value={second}
        options={[{ value: '', label: 'Nothing' }, ...columns]}
        onChange={(letter) => choose(first, letter)}
      />
      <NumberField
        label="Line of headings"
        min={0}
        placeholder={preview.headingLine ? String(preview.headingLine) : 'None'}
        value={options.headingLine}
        onChange={(headingLine) => change({ headingLine })}
      />
      {preview.sheets.length > 1 && (
        <Select
          label="Sheet"
          value={preview.sheet ?? ''}
          options={preview.sheets.map((sheet) => ({ value: sheet, label: sheet }))}
          onChange={(sheet) => change({ sheet, columns: undefined, headingLine: undefined })}
        />
      )}
      {!/^(utf|xlsx)/.test(preview.encoding) && (
        <Select
          label="Encoding"
          value={preview.encoding}
          options={Object.entries(known).map(([value, label]) => ({ value, label }))}
          onChange={(encoding) => change({ encoding })}
        />
      )}
    </Columns>
  );
}

function Rows({ preview: { chosen, notes, sample, entries, refused, refusedCount } }: { preview: Preview }) {
  if (!chosen.length) return <Notice tone="warn">Choose the column that holds this claim.</Notice>;
  const line = { header: 'Line', cell: (row: { line: number }) => row.line };
  return (
    <>
      {notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
      <div className="list-rows">
        <Table
          label="The first entries"
          rows={sample}
          rowKey={(row) => row.line}
          columns={[
            line,
            {
              header: entries > sample.length ? `${sample.length} of ${entriesOf(entries)}` : 'Entry',
              cell: (row) => <bdi>{row.value}</bdi>,
            },
          ]}
        />
      </div>
      {refusedCount > 0 && (
        <div className="list-rows">
          <Notice tone="warn">
            {refusedCount === 1 ? '1 row is' : `${refusedCount.toLocaleString()} rows are`} left out.
            {refusedCount > refused.length && ` These are the first ${refused.length}.`}
          </Notice>
          <Table
            label="Rows left out"
            rows={refused}
            rowKey={(row) => row.line}
            columns={[
              line,
              { header: 'Cell', cell: (row) => <bdi>{row.value}</bdi> },
              { header: 'Why', cell: (row) => row.cause },
            ]}
          />
        </div>
      )}
    </>
  );
}

interface ListImportProps {
  list: ListName;
  /** As base64. */
  file: string;
  before: { claim: string; size: number } | undefined;
  onClose: () => void;
}

export function ListImport({ list, file, before, onClose }: ListImportProps) {
  const [options, setOptions] = useState<Options>({ claim: before?.claim ?? 'name' });
  // A long list takes a while to read, so it is not read again for each keystroke.
  const [settled, setSettled] = useState(options);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(options), settleMs);
    return () => clearTimeout(timer);
  }, [options]);
  const [append, setAppend] = useState(false);
  const { data: preview, error, loading } = useQuery('policy.previewList', { file, ...settled });
  const change = (changes: Partial<Options>) => setOptions({ ...options, ...changes });
  const save = useAction(async () => {
    await call('policy.importList', { list, file, append, ...settled });
    onClose();
  });
  const ready = preview !== undefined && preview.entries > 0 && !error && !loading && settled === options;

  return (
    <Dialog
      wide
      title={`Import a ${listTitles[list].toLowerCase()}`}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" disabled={!ready} busy={save.busy} onClick={save.run}>
            {ready ? `Import ${entriesOf(preview.entries)}` : 'Import'}
          </Button>
        </>
      }
    >
      <TextField
        label="Match on the claim"
        hint="“name” is the person’s name, however the issuer writes it. Letter case, accents and leading zeros do not matter."
        list={claimSuggestions}
        value={options.claim}
        onChange={(claim) => change({ claim })}
      />
      {preview && <Layout preview={preview} options={options} change={change} />}
      {!preview && loading && <Progress label="Reading the list" />}
      {preview && !error && <Rows preview={preview} />}
      {before && before.size > 0 && (
        <Checkbox
          label={`Keep the ${entriesOf(before.size)} already on the list`}
          checked={append}
          onChange={setAppend}
        />
      )}
      <ErrorNotice error={error ?? save.error} />
    </Dialog>
  );
}
