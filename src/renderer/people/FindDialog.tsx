import { useState } from 'react';
import { localeOf, useLanguage } from '../languages/language.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Dialog, ErrorNotice, Form, TextField } from '../ui/index.ts';
import { marksOf, type Person } from './person.ts';
import { NotCheckedIn, PersonActions, PersonState, type Act } from './PersonActions.tsx';
import { useReloadOnChange } from './useReloadOnChange.ts';

function Found({ person, act }: { person: Person; act: Act }) {
  const { code } = useLanguage();
  const time =
    person.at &&
    new Date(person.at).toLocaleString(localeOf(code), { weekday: 'short', hour: 'numeric', minute: '2-digit' });
  return (
    <li>
      <div className="person-text">
        <strong>
          <bdi>{person.name}</bdi>
        </strong>
        <span className="muted">
          {marksOf(person).map((mark, index) => (
            <bdi key={index}>{mark}</bdi>
          ))}
        </span>
      </div>
      <div className="person-state">
        <PersonState person={person} />
        <span className="small muted">{[time, person.door].filter(Boolean).join(' · ')}</span>
      </div>
      <PersonActions person={person} act={act} />
    </li>
  );
}

/** It lists nobody until something is typed, since the queue may see this screen. */
export function FindDialog({ onClose }: { onClose: () => void }) {
  const { words } = useLanguage();
  const [search, setSearch] = useState('');
  const found = useQuery('door.findPeople', { search });
  useReloadOnChange(found);
  const action = useAction(async (...[name, { id }]: Parameters<Act>) => {
    if (name === 'checkOut' || name === 'undo') {
      await call(name === 'undo' ? 'door.undoPerson' : 'door.checkOutPerson', { id });
      return undefined;
    }
    const result = await call('door.checkInPerson', { id, confirmed: name === 'confirm' });
    // The door screen behind shows the result, as for a scan.
    if (result.decision !== 'review') onClose();
    return result;
  });
  const act: Act = (...input) => {
    if (!action.busy) action.run(...input);
  };
  const { people = [], total = 0 } = found.data ?? {};
  return (
    <Dialog wide title={words.people.find} closeLabel={words.close} onClose={onClose}>
      <Form onSubmit={() => undefined}>
        <TextField
          type="search"
          dir="auto"
          spellCheck={false}
          maxLength={200}
          label={words.people.searchLabel}
          value={search}
          onChange={(text) => {
            setSearch(text);
            action.reset();
          }}
        />
      </Form>
      <ErrorNotice error={action.error ?? found.error} />
      {action.result && <NotCheckedIn result={action.result} act={act} />}
      <div className="people-found" aria-busy={found.loading}>
        <ul aria-label={words.people.find}>
          {people.map((person) => (
            <Found key={person.id} person={person} act={act} />
          ))}
        </ul>
        <p className="muted" role="status">
          {search.trim() && !found.loading && total === 0 && words.people.nobody}
          {total > people.length && words.people.more(total - people.length)}
        </p>
      </div>
    </Dialog>
  );
}
