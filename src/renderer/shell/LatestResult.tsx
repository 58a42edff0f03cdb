import { english } from '../languages/en.ts';
import { useSubmitFailure } from '../door/submit.ts';
import { useTopic } from '../station/index.ts';
import { useConnection } from '../station/topics.ts';
import { Button, ErrorNotice, Notice } from '../ui/index.ts';
import { goTo } from './route.ts';

const tones = { accept: 'good', review: 'warn', reject: 'bad' } as const;

/** The door goes on working behind the console. Jumping to it would throw away what the operator was typing. */
export function LatestResult() {
  const result = useTopic('door')?.result;
  const failure = useSubmitFailure();
  const lost = useConnection() === 'lost';
  return (
    <div className="toasts" aria-live="polite">
      {lost && <Notice tone="bad">{english.stationLostHint}</Notice>}
      <ErrorNotice error={failure} />
      {result && !lost && (
        <Notice
          tone={tones[result.decision]}
          title={`At the door: ${english.decisions[result.decision]}`}
          action={
            <Button small onClick={() => goTo('door')}>
              Show
            </Button>
          }
        >
          <bdi>{result.name}</bdi>
        </Notice>
      )}
    </div>
  );
}
