import { Download, Trash2, Users } from 'lucide-react';
import { useState } from 'react';
import { download } from '../station/api.ts';
import { call, useAction, useQuery, useTopic } from '../station/index.ts';
import {
  Button,
  Card,
  Empty,
  ErrorNotice,
  formatDateTime,
  Page,
  Row,
  Table,
  Tabs,
  TextField,
  type Column,
  type Option,
} from '../ui/index.ts';
import { ByTicket, Totals } from './Attendance.tsx';
import { DoorSettings } from './DoorSettings.tsx';
import { EraseGuest } from './EraseGuest.tsx';
import type { Person } from './person.ts';
import { NotCheckedIn, PersonActions, PersonState, type Act } from './PersonActions.tsx';
import { useReloadOnChange } from './useReloadOnChange.ts';
import './people.css';

const pageSize = 25;

const filters: Option<Person['state'] | 'all'>[] = [
  { value: 'all', label: 'Everyone' },
  { value: 'expected', label: 'Not arrived' },
  { value: 'inside', label: 'Inside' },
  { value: 'left', label: 'Left' },
];

const columnsWith = (act: Act, erase: (person: Person) => void): Column<Person>[] => [
  { header: 'Name', cell: ({ name }) => <bdi>{name}</bdi> },
  { header: 'Number or e-mail', cell: ({ number, email }) => [number, email].filter(Boolean).join(' · ') },
  { header: 'Ticket type', cell: ({ ticketType }) => ticketType },
  { header: 'Where', cell: (person) => <PersonState person={person} /> },
  { header: 'Since', cell: ({ at, door }) => [at && formatDateTime(at), door].filter(Boolean).join(' · ') },
  {
    header: 'Actions',
    hideHeader: true,
    align: 'end',
    cell: (person) => (
      <div className="person-actions">
        <PersonActions small person={person} act={act} />
        {person.source === 'guest' && (
          <Button
            small
            variant="quiet"
            icon={Trash2}
            aria-label={`Erase ${person.name}`}
            onClick={() => erase(person)}
          />
        )}
      </div>
    ),
  },
];

/** Excel splits a CSV on semicolons wherever the decimal sign is a comma. */
const separator = (1.5).toLocaleString().includes(',') ? ';' : ',';

export function PeopleScreen() {
  const [view, setView] = useState({ search: '', filter: 'all' as Person['state'] | 'all', offset: 0 });
  const { search, filter, offset } = view;
  const list = useQuery('people.list', {
    search,
    state: filter === 'all' ? undefined : filter,
    offset,
    limit: pageSize,
  });
  useReloadOnChange(list);
  const [erasing, setErasing] = useState<Person>();
  const capacity = useTopic('people')?.capacity;
  const exporting = useAction((format: 'csv' | 'xlsx') => download('people.export', { format, separator }));
  const action = useAction(async (...[name, { id }]: Parameters<Act>) => {
    if (name === 'checkIn' || name === 'confirm') return call('people.checkIn', { id, confirmed: name === 'confirm' });
    await call(`people.${name}`, { id });
    return undefined;
  });
  const act: Act = (...input) => {
    if (!action.busy) action.run(...input);
  };
  const { people = [], total = 0, since, tickets = [] } = list.data ?? {};

  return (
    <Page
      title="People"
      description={`Pass holders and guests, and who has come${since ? ` since ${formatDateTime(since)}` : ''}.`}
      actions={(['csv', 'xlsx'] as const).map((format) => (
        <Button key={format} icon={Download} disabled={!tickets.length} onClick={() => exporting.run(format)}>
          {format === 'csv' ? 'Export CSV' : 'Export Excel'}
        </Button>
      ))}
    >
      <ErrorNotice error={list.error ?? exporting.error} />
      {list.data && <Totals list={list.data} capacity={capacity} />}
      <Card>
        <div className="people-filters">
          <TextField
            type="search"
            label="Name, number or e-mail"
            maxLength={200}
            value={search}
            onChange={(text) => setView({ ...view, search: text, offset: 0 })}
          />
          <Tabs
            label="Show"
            options={filters}
            value={filter}
            onChange={(next) => setView({ ...view, filter: next, offset: 0 })}
          />
        </div>
        <ErrorNotice error={action.error} />
        {action.result && <NotCheckedIn result={action.result} act={act} />}
        {list.data && (
          <Table
            label="People"
            columns={columnsWith(act, setErasing)}
            rows={people}
            rowKey={({ id }) => id}
            empty={
              <Empty icon={Users} title={tickets.length ? 'Nobody found' : 'Nobody is on the list yet'}>
                {!tickets.length && 'Issue passes or import a guest list. Other visitors are counted, but not named.'}
              </Empty>
            }
          />
        )}
        {(total > pageSize || offset > 0) && (
          <Row align="between">
            <span className="muted">
              {Math.min(offset + 1, total)}–{Math.min(offset + pageSize, total)} of {total.toLocaleString()}
            </span>
            <Row>
              <Button disabled={offset === 0} onClick={() => setView({ ...view, offset: offset - pageSize })}>
                Previous
              </Button>
              <Button
                disabled={offset + pageSize >= total}
                onClick={() => setView({ ...view, offset: offset + pageSize })}
              >
                Next
              </Button>
            </Row>
          </Row>
        )}
      </Card>
      {list.data && <ByTicket list={list.data} />}
      <DoorSettings />
      {erasing && <EraseGuest person={erasing} onClose={() => setErasing(undefined)} />}
    </Page>
  );
}
