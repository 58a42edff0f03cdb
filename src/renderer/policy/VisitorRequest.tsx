import type { OutputOf } from '../../server/console-api.ts';
import { useQuery } from '../station/index.ts';
import { Badge, Card, Notice, Row, Table, type Column } from '../ui/index.ts';
import type { Policy } from './draft.ts';

type Asked = OutputOf<'policy.preview'>[number];

const Claims = ({ claims, sentWhole }: Asked) => (
  <Row>
    {claims.map(({ label, required, retained }) => (
      <Badge key={label} tone={retained ? 'warn' : 'neutral'}>
        {label}
        {!required && ', if it has one'}
        {retained && ' (logged)'}
      </Badge>
    ))}
    {!claims.length && 'No personal details'}
    {sentWhole && <span className="small muted">Some wallets can only send it whole.</span>}
  </Row>
);

const columns: Column<Asked>[] = [
  { header: 'A visitor with', cell: ({ documents }) => documents.join(', ') },
  { header: 'Is asked for', cell: (asked) => <Claims {...asked} /> },
];

export function VisitorRequest({ draft }: { draft: Policy }) {
  const { data, error } = useQuery('policy.preview', { policy: draft });
  return (
    <Card
      title="What a visitor is asked to share"
      description="Their wallet shows this before they agree. It follows from the rules above and the issuers that you trust."
    >
      {error ? (
        <Notice>This is shown again when the rules above are complete.</Notice>
      ) : data?.length === 0 ? (
        <Notice tone="warn">No document of these types has what the rules need.</Notice>
      ) : (
        data && (
          <Table
            label="What a visitor is asked to share"
            columns={columns}
            rows={data}
            rowKey={({ documents }) => documents.join()}
          />
        )
      )}
    </Card>
  );
}
