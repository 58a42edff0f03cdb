import { call, toBase64, useAction, useQuery } from '../station/index.ts';
import { Button, Card, ErrorNotice, FilePicker, Row } from '../ui/index.ts';

export function TlsAuthoritiesCard() {
  const { data: names = [], error, reload } = useQuery('station.tlsAuthorities');
  const change = useAction(async (file?: File) => {
    await call('station.setTlsAuthorities', { file: file && (await toBase64(file)) });
    reload();
  });
  return (
    <Card
      title="Advanced: private HTTPS authority"
      description="For issuers and hosts whose HTTPS certificates come from their own authority. It does not make their tickets or IDs trusted."
    >
      {names.length > 0 && <p>Imported: {names.join(', ')}</p>}
      <Row>
        <FilePicker
          label={names.length ? 'Replace' : 'Import its certificate'}
          busy={change.busy}
          onFile={change.run}
        />
        {names.length > 0 && <Button onClick={() => change.run()}>Remove</Button>}
      </Row>
      <ErrorNotice error={error ?? change.error} />
    </Card>
  );
}
