import { useState } from 'react';
import { call, toBase64, useAction } from '../station/index.ts';
import { Button, Columns, ErrorNotice, FilePicker, Form, Row, TextField } from '../ui/index.ts';

export function JoinForm({ current = '', onJoined }: { current?: string; onJoined: () => void }) {
  const [address, setAddress] = useState(current);
  const [password, setPassword] = useState('');
  const [certificate, setCertificate] = useState<File>();
  const join = useAction(async () => {
    await call('hub.join', {
      address,
      password: password || undefined,
      certificate: certificate && (await toBase64(certificate)),
    });
    onJoined();
  });
  return (
    <Form onSubmit={join.run}>
      <Columns>
        <TextField
          label="Address of the hub"
          required
          spellCheck={false}
          hint="postgres://USER@HOST:5432/DATABASE"
          value={address}
          onChange={setAddress}
        />
        <TextField
          label="Password"
          type="password"
          hint="Stored encrypted, with this station’s keys."
          value={password}
          onChange={setPassword}
        />
      </Columns>
      <Row>
        <FilePicker label="Choose the hub’s certificate" onFile={setCertificate} />
        <span className="small muted">{certificate?.name ?? 'Not needed if a public authority issued it.'}</span>
      </Row>
      <ErrorNotice error={join.error} />
      <Row>
        <Button type="submit" variant="primary" busy={join.busy}>
          Join
        </Button>
      </Row>
    </Form>
  );
}
