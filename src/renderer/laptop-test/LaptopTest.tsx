import { Download } from 'lucide-react';
import { useEffect, useState } from 'react';
import { CheckList } from '../readiness/CheckList.tsx';
import { asFailure, call, download, useAction } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button, Card, ErrorNotice, Notice, Page, Row, Spinner } from '../ui/index.ts';
import { steps, type Outcome } from './steps.tsx';
import './laptop-test.css';

const tones = { passed: 'good', failed: 'bad', skipped: 'neutral' } as const;

const Outcomes = ({ title, outcomes }: { title: string; outcomes: Outcome[] }) => (
  <Card title={title}>
    <CheckList items={outcomes.map(({ title, result, detail }) => ({ title, tone: tones[result], message: detail }))} />
  </Card>
);

function useSelfTest(): Outcome[] | undefined {
  const [outcomes, setOutcomes] = useState<Outcome[]>();
  useEffect(() => {
    call('laptop.selfTest').then(setOutcomes, (error: unknown) =>
      setOutcomes([{ id: 'self-test', title: 'Self-test', result: 'failed', detail: asFailure(error).message }]),
    );
  }, []);
  return outcomes;
}

function Summary({ checks }: { checks: Outcome[] }) {
  const save = useAction(() => download('laptop.report', { checks }));
  const failed = checks.filter(({ result }) => result === 'failed').map(({ title }) => title);
  return (
    <>
      <Notice
        tone={failed.length ? 'bad' : 'good'}
        title={failed.length ? `Not working: ${failed.join(', ')}` : 'Everything that was tried works.'}
        action={
          <Button variant="primary" icon={Download} busy={save.busy} onClick={save.run}>
            Save the report
          </Button>
        }
      >
        The report holds no personal data, and can be attached to a bug.
      </Notice>
      <ErrorNotice error={save.error} />
    </>
  );
}

export function LaptopTest({ station, onClose }: { station: StationState; onClose: () => void }) {
  const software = useSelfTest();
  const [devices, setDevices] = useState<Outcome[]>([]);
  const step = software && steps[devices.length];

  function finish(result: Outcome['result'], detail: string): void {
    if (step) setDevices([...devices, { id: step.id, title: step.title, result, detail }]);
  }

  return (
    <Page
      title="Test this laptop"
      description="Lintel tries itself, and then the camera, the scanner, Bluetooth and a phone."
      actions={<Button onClick={onClose}>Back to Readiness</Button>}
    >
      {!software && (
        <Card title="Lintel is testing itself">
          <Row>
            <Spinner /> This takes up to a minute, with invented visitors. The door stays open.
          </Row>
        </Card>
      )}
      {step && (
        <Card
          title={`Step ${devices.length + 1} of ${steps.length}: ${step.title}`}
          description={step.instruction}
          actions={
            <Row>
              <Button onClick={() => finish('failed', 'The operator tried it, and nothing happened.')}>
                Nothing happens
              </Button>
              <Button onClick={() => finish('skipped', 'Not tried.')}>Skip</Button>
            </Row>
          }
        >
          <div className="laptop-test-step">
            <step.View station={station} finish={finish} />
          </div>
        </Card>
      )}
      {software && !step && <Summary checks={[...software, ...devices]} />}
      {devices.length > 0 && <Outcomes title="Devices" outcomes={devices} />}
      {software && <Outcomes title="Lintel itself" outcomes={software} />}
    </Page>
  );
}
