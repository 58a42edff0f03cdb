import { Upload } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, Card, Dialog, ErrorNotice, Facts, Form, formatDateTime, Notice, Row, TextField } from '../ui/index.ts';

function FollowDialog({ onClose }: { onClose: () => void }) {
  const [fingerprint, setFingerprint] = useState('');
  const follow = useAction(() => call('hub.follow', { fingerprint }).then(onClose));
  return (
    <Dialog title="Follow another door" onClose={onClose}>
      <Form onSubmit={follow.run}>
        <p className="muted">
          Whenever that door publishes, its issuers are trusted here, and its policy and lists replace this door&apos;s.
        </p>
        <TextField
          label="Its fingerprint"
          required
          spellCheck={false}
          hint="Read it from that door’s own screen, under Doors."
          value={fingerprint}
          onChange={setFingerprint}
        />
        <ErrorNotice error={follow.error} />
        <Row>
          <Button type="submit" variant="primary" busy={follow.busy}>
            Follow
          </Button>
        </Row>
      </Form>
    </Dialog>
  );
}

interface SharedRulesProps {
  status: OutputOf<'hub.status'>;
  doors: OutputOf<'hub.overview'>['doors'];
  onChanged: () => void;
}

export function SharedRulesCard({
  status: { following, publishedAt, packProblem },
  doors,
  onChanged,
}: SharedRulesProps) {
  const [choosing, setChoosing] = useState(false);
  const about = useQuery('station.about');
  const publish = useAction(() => call('hub.publish').then(onChanged));
  const stop = useAction(() =>
    (following ? call('hub.follow', { fingerprint: null }) : call('hub.stopPublishing')).then(onChanged),
  );
  const leader = doors.find(({ fingerprint }) => fingerprint === following?.fingerprint)?.name;
  return (
    <Card
      title="Shared trust and policy"
      description="One door publishes its issuers, policy and lists. The doors that follow it take them over."
      actions={
        (following ?? publishedAt) ? (
          <Button busy={stop.busy} onClick={stop.run}>
            {following ? 'Stop following' : 'Stop publishing'}
          </Button>
        ) : (
          <>
            <Button onClick={() => setChoosing(true)}>Follow a door</Button>
            <Button icon={Upload} busy={publish.busy} onClick={publish.run}>
              Publish from here
            </Button>
          </>
        )
      }
    >
      <Facts
        items={[
          ['This door’s fingerprint', about.data && <code>{about.data.fingerprint}</code>],
          ['Publishes', publishedAt && `After each change, last on ${formatDateTime(publishedAt)}`],
          [
            'Follows',
            following && (
              <>
                {leader} <code>{following.fingerprint}</code>
              </>
            ),
          ],
          [
            'Taken over',
            following && (following.packTime ? `As published ${formatDateTime(following.packTime)}` : 'Nothing yet'),
          ],
        ]}
      />
      {packProblem && (
        <Notice tone="bad" title="The doors’ trust and policy may differ">
          {packProblem}
        </Notice>
      )}
      <ErrorNotice error={publish.error ?? stop.error} />
      {choosing && (
        <FollowDialog
          onClose={() => {
            setChoosing(false);
            onChanged();
          }}
        />
      )}
    </Card>
  );
}
