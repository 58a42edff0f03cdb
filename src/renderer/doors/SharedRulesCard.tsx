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

export function SharedRulesCard({ status: { following, packProblem }, doors, onChanged }: SharedRulesProps) {
  const [choosing, setChoosing] = useState(false);
  const about = useQuery('station.about');
  const publish = useAction(() => call('hub.publish').then(onChanged));
  const stop = useAction(() => call('hub.follow', { fingerprint: null }).then(onChanged));
  const publishedAt = doors.find(({ thisDoor }) => thisDoor)?.publishedAt;
  const leader = doors.find(({ fingerprint }) => fingerprint === following?.fingerprint)?.name;
  return (
    <Card
      title="Shared trust and policy"
      description="One door publishes its issuers, policy and lists. The doors that follow it take them over."
      actions={
        <>
          {following ? (
            <Button busy={stop.busy} onClick={stop.run}>
              Stop following
            </Button>
          ) : (
            <Button onClick={() => setChoosing(true)}>Follow a door</Button>
          )}
          <Button icon={Upload} busy={publish.busy} onClick={publish.run}>
            Publish
          </Button>
        </>
      }
    >
      <Facts
        items={[
          ['This door’s fingerprint', about.data && <code>{about.data.fingerprint}</code>],
          ['Published from here', publishedAt ? formatDateTime(publishedAt) : 'Never'],
          [
            'Follows',
            following ? (
              <>
                {leader} <code>{following.fingerprint}</code>
              </>
            ) : (
              'No door'
            ),
          ],
          [
            'Taken over',
            following && (following.packTime ? `As published ${formatDateTime(following.packTime)}` : 'Nothing yet'),
          ],
        ]}
      />
      {packProblem && (
        <Notice tone="bad" title="What was published has not been taken over">
          {packProblem}
        </Notice>
      )}
      <ErrorNotice error={publish.error ?? stop.error} />
      {publish.done && <Notice tone="good">Published. Publish again after each change.</Notice>}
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
