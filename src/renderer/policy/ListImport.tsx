import { useState } from 'react';
import type { InputOf, OutputOf } from '../../server/console-api.ts';
import { LeftOut, Notes } from '../import/LeftOut.tsx';
import { ColumnPickers, EncodingPicker, ExtraPicker, SheetPicker } from '../import/Pickers.tsx';
import { columnOptions } from '../import/options.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import {
  Button,
  Checkbox,
  Columns,
  Dialog,
  ErrorNotice,
  Notice,
  Progress,
  Select,
  Table,
  TextField,
  useSettled,
} from '../ui/index.ts';
import { claimSuggestions } from './draft.ts';

export type ListName = InputOf<'policy.importList'>['list'];
type Options = Omit<InputOf<'policy.previewList'>, 'file'>;
type Preview = OutputOf<'policy.previewList'>;

export const listTitles = { guestList: 'Guest list', blockList: 'Block list' };
export const entriesOf = (count: number) => `${count.toLocaleString()} ${count === 1 ? 'entry' : 'entries'}`;

interface LayoutProps {
  list: ListName;
  file: Preview;
  options: Options;
  change: (changes: Partial<Options>) => void;
}

function Layout({ list, ...picking }: LayoutProps) {
  const { file, options, change } = picking;
  const [first = '', second = ''] = options.columns ?? file.chosen;
  const choose = (...letters: string[]) => change({ columns: letters.filter(Boolean) });
  const isGuestList = list === 'guestList';
  return (
    <>
      <Columns min={9}>
        <Select
          label="Column"
          value={first}
          options={[{ value: '', label: 'Choose…' }, ...columnOptions(file)]}
          onChange={(letter) => choose(letter, second)}
        />
        <Select
          label="Followed by"
          value={second}
          options={[{ value: '', label: 'Nothing' }, ...columnOptions(file)]}
          onChange={(letter) => choose(first, letter)}
        />
        <SheetPicker {...picking} change={(changes) => change({ ...changes, columns: undefined })} />
        <EncodingPicker {...picking} />
      </Columns>
      {isGuestList && <ExtraPicker {...picking} legend="Also keep with each guest" />}
      <details>
        <summary>Headings and other columns</summary>
        <ColumnPickers
          {...picking}
          without={isGuestList ? ['dateOfBirth', 'face'] : ['dateOfBirth', 'face', 'id', 'email', 'ticketType']}
        />
      </details>
    </>
  );
}

function Entries({ preview: { sample, people, entries, columns } }: { preview: Preview }) {
  const rows = sample.map((entry, at) => ({ ...entry, ...people[at] }));
  type Row = (typeof rows)[number];
  const details: [string, (row: Row) => string | undefined][] = [
    ['Name', (row) => row.name],
    ['Number', (row) => row.number],
    ['E-mail', (row) => row.email],
    ...columns
      .filter(({ use }) => use === 'extra')
      .map(({ heading, claim }): (typeof details)[number] => [heading, (row) => row.extras?.[claim]]),
  ];
  return (
    <section className="import-rows">
      <h3>
        {entriesOf(entries)}
        {entries > rows.length && `, ${rows.length} shown`}
      </h3>
      <Table
        label="The first entries"
        rows={rows}
        rowKey={({ line }) => line}
        columns={[
          { header: 'Line', cell: ({ line }) => line },
          { header: 'Entry', cell: ({ value }) => <bdi>{value}</bdi> },
          ...details
            .filter(([, read]) => rows.some((row) => (read(row) ?? row.value) !== row.value))
            .map(([header, read]) => ({ header, cell: (row: Row) => <bdi>{read(row)}</bdi> })),
        ]}
      />
    </section>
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
  const settled = useSettled(options);
  const [append, setAppend] = useState(false);
  const { data: preview, error, loading } = useQuery('policy.previewList', { ...settled, list, file });
  const change = (changes: Partial<Options>) => setOptions({ ...options, ...changes });
  const save = useAction(async () => {
    await call('policy.importList', { ...settled, list, file, append });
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
      <div className="import">
        <div>
          <TextField
            label="Match on"
            hint="“name” is the person’s name, however the issuer writes it. Letter case, accents and leading zeros do not matter."
            list={claimSuggestions}
            value={options.claim}
            onChange={(claim) => change({ claim })}
          />
          {preview && <Layout list={list} file={preview} options={options} change={change} />}
          {before && before.size > 0 && (
            <Checkbox
              label={`Keep the ${entriesOf(before.size)} already on the list`}
              checked={append}
              onChange={setAppend}
            />
          )}
        </div>
        <div>
          <ErrorNotice error={error ?? save.error} />
          {!preview && loading && <Progress label="Reading the list" />}
          {preview && !error && !preview.chosen.length && (
            <Notice tone="warn">Choose the column that holds this detail.</Notice>
          )}
          {preview && !error && preview.chosen.length > 0 && (
            <>
              <Entries preview={preview} />
              <LeftOut
                rows={preview.refused.map(({ value, ...row }) => ({ ...row, name: value }))}
                count={preview.refusedCount}
                options={options}
                change={change}
              />
              <Notes notes={preview.notes} />
            </>
          )}
        </div>
      </div>
    </Dialog>
  );
}
