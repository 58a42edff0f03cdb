import { Users } from 'lucide-react';
import { useEffect, useState } from 'react';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, Card, Empty, ErrorNotice, Table } from '../ui/index.ts';
import { formatDay } from './day.ts';

const pageSize = 100;

export function Contacts({ count }: { count: number }) {
  const { data = [], error, reload } = useQuery('vailix.contacts');
  const [shown, setShown] = useState(pageSize);
  const forget = useAction((id: string) => call('vailix.forgetContact', { id }));
  useEffect(reload, [reload, count]);

  return (
    <Card title="Contacts" description="Unpairing deletes a contact from this station. The other side keeps its copy.">
      <ErrorNotice error={error ?? forget.error} />
      <Table
        label="Contacts"
        rows={data.slice(0, shown)}
        rowKey={({ id }) => id}
        columns={[
          { header: 'Name', cell: ({ displayName }) => <strong className="vailix-name">{displayName}</strong> },
          { header: 'Met on', cell: ({ day }) => formatDay(day) },
          {
            header: 'Unpair',
            align: 'end',
            hideHeader: true,
            cell: ({ id }) => (
              <Button small variant="quiet" onClick={() => forget.run(id)}>
                Unpair
              </Button>
            ),
          },
        ]}
        empty={<Empty icon={Users} title="No contacts yet" />}
      />
      {data.length > shown && <Button onClick={() => setShown(shown + pageSize)}>Show more</Button>}
    </Card>
  );
}
