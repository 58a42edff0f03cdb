import { CircleCheck, CircleHelp, CircleMinus, CircleX, Info } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { inAttendantWords } from '../languages/attendant-words.ts';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { toBase64, useAction, useQuery } from '../station/index.ts';
import {
  Badge,
  Button,
  Card,
  DropZone,
  ErrorNotice,
  Facts,
  Form,
  Notice,
  Progress,
  Table,
  TextField,
} from '../ui/index.ts';
import type { Policy } from './draft.ts';

export type Trial = OutputOf<'policy.try'>;

const results = {
  accept: { tone: 'good', icon: CircleCheck, word: 'Passes' },
  note: { tone: 'info', icon: Info, word: 'Noted' },
  review: { tone: 'warn', icon: CircleHelp, word: 'Check' },
  reject: { tone: 'bad', icon: CircleX, word: 'Fails' },
  skipped: { tone: 'neutral', icon: CircleMinus, word: 'Not checked' },
} as const;

const headlines = { accept: 'Would be accepted', review: 'Would go to the attendant', reject: 'Would be rejected' };

function Outcome({ trial: { decision, reasons, checks, shown, logged, claims } }: { trial: Trial }) {
  return (
    <>
      <Notice tone={results[decision].tone} title={headlines[decision]}>
        {decision !== 'accept' && reasons[0] && inAttendantWords(reasons[0].message)}
      </Notice>
      <div className="trial">
        {checks.length > 0 && (
          <Table
            label="Checks"
            rows={checks}
            rowKey={(_, index) => index}
            columns={[
              {
                header: 'Check',
                cell: ({ check, message }) => (
                  <>
                    {check === 'The holder is proven' ? 'Not a copy' : check}
                    <p className="small muted">{message && inAttendantWords(message)}</p>
                  </>
                ),
              },
              {
                header: 'Result',
                align: 'end',
                cell: ({ result }) => (
                  <Badge tone={results[result].tone} icon={results[result].icon}>
                    {results[result].word}
                  </Badge>
                ),
              },
            ]}
          />
        )}
        {shown.issuer !== undefined && (
          <div className="stack trial-shown">
            <strong>The door would show</strong>
            {shown.face && <img src={shown.face} alt="The signed face" />}
            <Facts
              items={[
                ['Name', shown.name],
                ['Age', shown.overAge && `Over ${shown.overAge}`],
                ['Issuer', shown.issuer],
                ['Type', shown.type],
                ...shown.claims.map(({ name, value }): [string, string] => [name, value]),
              ]}
            />
            <p className="small muted">The log would keep {logged.join(', ') || 'no details'}.</p>
            <p className="small muted">Details that a rule can name: {claims.join(', ') || 'none'}.</p>
          </div>
        )}
      </div>
    </>
  );
}

/** Judged again whenever the draft changes. */
function Judged({ file, draft, onTrial }: { file: string; draft: Policy; onTrial: (trial: Trial) => void }) {
  const { data, error } = useQuery('policy.try', { file, policy: draft });
  useEffect(() => data && onTrial(data), [data, onTrial]);
  if (error) return <ErrorNotice error={error} />;
  return data ? <Outcome trial={data} /> : <Progress label="Checking it" />;
}

function ScansGoTo({ onCode }: { onCode: (bytes: Uint8Array) => void }) {
  useKeyboardScanner(onCode);
  return null;
}

export function TryCredential(props: { draft: Policy; version: number; onTrial: (trial: Trial) => void }) {
  const [text, setText] = useState('');
  const [focused, setFocused] = useState(false);
  const open = useAction(toBase64);
  return (
    <Card
      title="Try a ticket or ID"
      description="See what the policy on this page would decide, saved or not. Nothing is logged, earlier uses are not looked up, and it counts as a copy."
    >
      <DropZone
        label="Choose a ticket or ID"
        hint="Or drop it here: its file, or an image or PDF of a QR code."
        onFile={open.run}
      />
      <Form onSubmit={() => open.run(new Blob([text]))}>
        <div className="field-with-button">
          <TextField
            label="Or click here, and scan or paste a code"
            onFocus={() => setFocused(true)}
            onBlur={() => setFocused(false)}
            spellCheck={false}
            required
            value={text}
            onChange={setText}
          />
          <Button type="submit">Try</Button>
        </div>
      </Form>
      {focused && <ScansGoTo onCode={open.run} />}
      <ErrorNotice error={open.error} />
      {open.result !== undefined && <Judged key={props.version} file={open.result} {...props} />}
    </Card>
  );
}
