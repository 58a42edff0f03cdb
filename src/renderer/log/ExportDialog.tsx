import { Download } from 'lucide-react';
import { useState } from 'react';
import type { InputOf, OutputOf } from '../../server/console-api.ts';
import { saveFrom, useAction, useQuery } from '../station/index.ts';
import { Button, Choices, Dialog, ErrorNotice, Notice, Select } from '../ui/index.ts';
import { JobProgress } from './JobProgress.tsx';

type Choice = Required<Omit<InputOf<'audit.export'>, 'filter'>>;

interface ExportDialogProps {
  title: string;
  description: string;
  start: (choice: Choice) => Promise<OutputOf<'audit.export'>>;
  onClose: () => void;
}

// Where the decimal mark is a comma, Excel splits columns at semicolons.
const localSeparator = (0.5).toLocaleString().includes(',') ? ';' : ',';

function Fingerprint() {
  const { data } = useQuery('station.about');
  return (
    <Notice title="This station’s fingerprint">
      <code>{data?.fingerprint}</code>
      <p>Give it to the recipient by another way than the file. They run:</p>
      <code>lintel audit verify FILE --fingerprint …</code>
    </Notice>
  );
}

export function ExportDialog({ title, description, start, onClose }: ExportDialogProps) {
  const [format, setFormat] = useState<Choice['format']>('csv');
  const [separator, setSeparator] = useState<Choice['separator']>(localSeparator);
  const save = useAction(async () => {
    const started = await start({ format, separator });
    saveFrom(started.url);
    return started;
  });
  return (
    <Dialog
      wide
      title={title}
      onClose={onClose}
      actions={
        <Button variant="primary" icon={Download} busy={save.busy} onClick={save.run}>
          Download
        </Button>
      }
    >
      <p className="muted">{description}</p>
      <Choices
        label="Format"
        value={format}
        onChange={(value) => {
          setFormat(value);
          save.reset();
        }}
        options={[
          { value: 'csv', label: 'CSV', hint: 'For Excel and other spreadsheets' },
          { value: 'pdf', label: 'PDF report', hint: 'Counts, a chart and the entries' },
          { value: 'signed', label: 'Signed export', hint: 'Anyone can check that nothing was changed' },
          { value: 'jsonl', label: 'JSON Lines', hint: 'For programs' },
        ]}
      />
      {format === 'csv' && (
        <Select
          label="Separator"
          hint="If Excel shows everything in one column, take the other."
          value={separator}
          onChange={setSeparator}
          options={[
            { value: ',', label: 'Comma' },
            { value: ';', label: 'Semicolon' },
          ]}
        />
      )}
      {format === 'signed' && <Fingerprint />}
      <ErrorNotice error={save.error} />
      {save.result && (
        <JobProgress id={save.result.job} label="Exporting">
          <Notice tone="good">The export is complete.</Notice>
        </JobProgress>
      )}
    </Dialog>
  );
}
