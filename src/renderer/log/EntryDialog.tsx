import { ListFilter } from 'lucide-react';
import { Button, Dialog, Facts } from '../ui/index.ts';
import { ChannelLabel, inWords, kindNames, Outcome, type Entry } from './words.tsx';

const holders = {
  subject: 'Yes, the wallet proved it',
  'other-key': 'Not proven: another wallet signed',
  none: 'Not proven',
};

const code = (text: string | undefined) => text && <code>{text}</code>;
const json = (value: object | undefined) =>
  value && Object.keys(value).length > 0 && <pre>{JSON.stringify(value, null, 2)}</pre>;

export function EntryDialog(props: { entry: Entry; onClose: () => void; onSearch: (text: string) => void }) {
  const { entry, onClose, onSearch } = props;
  const pseudonym = entry.personal?.pseudonym;
  const trusted = entry.details?.trustedIssuer as { name?: unknown } | null | undefined;
  const reasons = entry.reasons?.map((reason, index) => <p key={index}>{reason.message}</p>);
  return (
    <Dialog
      wide
      title={`Entry ${entry.seq}`}
      onClose={onClose}
      actions={
        pseudonym && (
          <Button icon={ListFilter} onClick={() => onSearch(pseudonym)}>
            Show every use of this ticket or ID
          </Button>
        )
      }
    >
      <Facts
        items={[
          ['Time', new Date(entry.time).toLocaleString(undefined, { dateStyle: 'full', timeStyle: 'long' })],
          ['Kind', kindNames[entry.kind] + (entry.mode ? ` (${entry.mode})` : '')],
          ['Action', entry.action && inWords(entry.action)],
          ['Decision', entry.decision && <Outcome entry={entry} />],
          ['Reasons', reasons?.length ? reasons : undefined],
          ['Attendant’s note', entry.personal?.note],
          ['Came by', entry.channel && <ChannelLabel name={entry.channel} />],
          ['Issuer', typeof trusted?.name === 'string' ? trusted.name : undefined],
          ['Shown by its owner', entry.holder && holders[entry.holder]],
          ['Details kept', json(entry.personal?.claims)],
          ['Personal data', entry.personalHash && !entry.personal && 'Erased'],
        ]}
      />
      <details className="more">
        <summary>Advanced</summary>
        <Facts
          items={[
            ['Evidence', entry.status && inWords(entry.status)],
            ['Reason codes', code(entry.reasons?.map((reason) => reason.code).join(', '))],
            ['Issuer id', code(entry.issuer)],
            ['Type', entry.types?.join(', ')],
            ['Policy version', entry.policyVersion],
            ['Pseudonym', code(pseudonym)],
            ['Details', json(entry.details)],
            ['Check-in', code(entry.checkInId)],
            ['Station', code(entry.stationId)],
            ['Hash', code(entry.hash)],
          ]}
        />
      </details>
    </Dialog>
  );
}
