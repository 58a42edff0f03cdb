import { ChevronLeft, ChevronRight, FolderArchive, Printer, Ticket } from 'lucide-react';
import { useEffect, useState } from 'react';
import { download, useAction, useQuery, useTopic } from '../station/index.ts';
import { Badge, Button, Card, Empty, ErrorNotice, Row, Table, TextField } from '../ui/index.ts';
import { Face, faceOfPass } from './Face.tsx';
import { lastDayOf, passCount, states } from './types.ts';

const limit = 20;

export function PassList({ onOpen }: { onOpen: (id: string) => void }) {
  const [{ search, offset }, setView] = useState({ search: '', offset: 0 });
  const { data, error, reload } = useQuery('passes.list', { search, offset, limit });
  const revision = useTopic('passes')?.revision;
  useEffect(reload, [reload, revision]);
  const print = useAction(() => download('passes.print', { search }));
  const saveZip = useAction(() => download('passes.saveZip', { search }));
  const total = data?.total ?? 0;
  const turn = (pages: number) => () => setView({ search, offset: offset + pages * limit });

  return (
    <Card>
      {(total > 0 || search) && (
        <Row align="end">
          <TextField
            label="Find by name or ID"
            type="search"
            value={search}
            onChange={(search) => setView({ search, offset: 0 })}
          />
          <Button icon={Printer} disabled={!total} busy={print.busy} onClick={print.run}>
            {search ? 'Print those found' : 'Print all'}
          </Button>
          <Button icon={FolderArchive} disabled={!total} busy={saveZip.busy} onClick={saveZip.run}>
            Save to e-mail (ZIP)
          </Button>
        </Row>
      )}
      <ErrorNotice error={error ?? print.error ?? saveZip.error} />
      {data && (
        <Table
          label="Passes"
          rows={data.passes}
          rowKey={({ id }) => id}
          empty={
            <Empty icon={Ticket} title={search ? 'No pass matches' : 'No passes yet'}>
              {!search && 'Issue one from a form, or many from a spreadsheet. This door accepts them at once.'}
            </Empty>
          }
          columns={[
            {
              header: 'Name',
              cell: (pass) => (
                <button type="button" className="pass-link" onClick={() => onOpen(pass.id)}>
                  <Face source={faceOfPass(pass)} />
                  <bdi>{pass.name}</bdi>
                </button>
              ),
            },
            { header: 'ID', cell: ({ idNumber }) => idNumber },
            {
              header: 'Type',
              cell: ({ type, ticketType }) => (ticketType ? `${type.name} · ${ticketType}` : type.name),
            },
            { header: 'Valid until', cell: ({ expiresAt }) => lastDayOf(expiresAt) },
            {
              header: 'State',
              align: 'end',
              cell: ({ state }) => <Badge tone={states[state].tone}>{states[state].word}</Badge>,
            },
          ]}
        />
      )}
      {(total > limit || offset > 0) && (
        <Row align="between">
          <span className="small muted">
            {offset + 1} to {Math.min(offset + limit, total)} of {passCount(total)}
          </span>
          <Row>
            <Button small icon={ChevronLeft} aria-label="Newer passes" disabled={offset === 0} onClick={turn(-1)} />
            <Button
              small
              icon={ChevronRight}
              aria-label="Older passes"
              disabled={offset + limit >= total}
              onClick={turn(1)}
            />
          </Row>
        </Row>
      )}
    </Card>
  );
}
