import { DoorOpen } from 'lucide-react';
import { useState } from 'react';
import { LaptopTest } from '../laptop-test/LaptopTest.tsx';
import { english } from '../languages/en.ts';
import { useCamera, type Camera } from '../scanner/useCamera.ts';
import { goTo } from '../shell/route.ts';
import type { StationState } from '../station/topics.ts';
import { Button, Card, ErrorNotice, Notice, Page } from '../ui/index.ts';
import { CheckList, type CheckItem } from './CheckList.tsx';
import { useReadiness } from './useReadiness.ts';

/** The station cannot see the camera: only this window can. */
function cameraItem(enabled: boolean, { stream, problem }: Camera): CheckItem {
  const item = { title: 'Camera', screen: 'settings' } as const;
  if (!enabled) return { ...item, tone: 'neutral', message: 'Switched off. A USB scanner still works.' };
  if (problem) {
    return { ...item, tone: 'warn', message: english.cameraProblems[problem], remedy: 'A USB scanner still works.' };
  }
  return stream
    ? { ...item, tone: 'good', message: 'The camera works.' }
    : { ...item, tone: 'neutral', message: 'Starting…' };
}

function Summary({ items }: { items: CheckItem[] }) {
  const count = (wanted: CheckItem['tone']) => items.filter(({ tone }) => tone === wanted).length;
  const things = (amount: number) => (amount === 1 ? 'One thing needs' : `${amount} things need`);
  if (count('bad')) return <Notice tone="bad" title={`Not ready. ${things(count('bad'))} fixing first.`} />;
  const open = (
    <Button variant="primary" icon={DoorOpen} onClick={() => goTo('door')}>
      Open the door
    </Button>
  );
  return count('warn') ? (
    <Notice tone="warn" title={`The door can open. ${things(count('warn'))} a look.`} action={open} />
  ) : (
    <Notice tone="good" title="The door is ready." action={open} />
  );
}

function Readiness({ station: { preferences }, onTest }: { station: StationState; onTest: () => void }) {
  const { data, error } = useReadiness();
  const camera = cameraItem(preferences.camera, useCamera(preferences));
  const items = data && [...data, camera];
  return (
    <Page
      title="Readiness"
      description="Look here before the doors open."
      actions={<Button onClick={onTest}>Test this laptop</Button>}
    >
      <ErrorNotice error={error} />
      {items && (
        <>
          <Summary items={items} />
          <Card>
            <CheckList items={items} />
          </Card>
        </>
      )}
    </Page>
  );
}

export function ReadinessScreen({ station }: { station: StationState }) {
  const [testing, setTesting] = useState(false);
  if (testing) return <LaptopTest station={station} onClose={() => setTesting(false)} />;
  return <Readiness station={station} onTest={() => setTesting(true)} />;
}
