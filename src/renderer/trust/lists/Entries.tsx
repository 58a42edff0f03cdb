import { useState } from 'react';
import { Badge, formatDate, Switch, TextField } from '../../ui/index.ts';
import { typesInWords, type Entry } from './words.tsx';
import './lists.css';

const mostShown = 100;
const searchFrom = 10;

export function Entries({ entries, onSwitch }: { entries: Entry[]; onSwitch: (entry: Entry, on: boolean) => void }) {
  const [search, setSearch] = useState('');
  const [now] = useState(() => new Date().toISOString());
  const squeezed = (text: string) => text.toLowerCase().replace(/[\s:]/g, '');
  const found = entries.filter(({ name, fingerprint }) => squeezed(name + fingerprint).includes(squeezed(search)));
  return (
    <div className="stack">
      {entries.length > searchFrom && (
        <TextField type="search" label="Find by name or fingerprint" value={search} onChange={setSearch} />
      )}
      <ul className="list-entries">
        {found.slice(0, mostShown).map((entry) => (
          <li key={entry.fingerprint}>
            <Switch
              label={entry.name}
              hint={
                <>
                  {typesInWords(entry.types)}, until {formatDate(entry.expires)}
                  <code>{entry.fingerprint}</code>
                </>
              }
              checked={entry.on}
              onChange={(on) => onSwitch(entry, on)}
            />
            {entry.expires < now && <Badge>Expired</Badge>}
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="muted">No entry matches.</p>}
      {found.length > mostShown && <p className="muted">Search to see the other {found.length - mostShown}.</p>}
    </div>
  );
}
