import { Check } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { PinForm } from '../lock/PinForm.tsx';
import { useStayUnlocked } from '../lock/useStayUnlocked.ts';
import { PresetPicker } from '../policy/PresetPicker.tsx';
import { NamesForm } from '../settings/NamesForm.tsx';
import { LatestResult } from '../shell/LatestResult.tsx';
import { Logo } from '../shell/Logo.tsx';
import { goTo, linkTo, type Screen } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { AddIssuer } from '../trust/AddIssuer.tsx';
import { Button, Card, ErrorNotice, Page, Row } from '../ui/index.ts';
import { ChannelCheck } from './ChannelCheck.tsx';
import './guide.css';

interface Step {
  label: string;
  title: string;
  description: string;
  content: (station: StationState, next: () => void) => ReactNode;
}

const steps: [Step, ...Step[]] = [
  {
    label: 'Names',
    title: 'Welcome. Where is this door?',
    description: 'Five short steps make this laptop a door. You can change everything later in the console.',
    content: (station, next) => <NamesForm preferences={station.preferences} onDone={next} />,
  },
  {
    label: 'PIN',
    title: 'Choose an operator PIN',
    description: 'It guards the settings and the log. An attendant can run the door without it.',
    content: (_, next) => <PinForm onDone={next} />,
  },
  {
    label: 'Issuer',
    title: 'Whose credentials do you trust?',
    description: 'The door accepts only what a trusted issuer has signed. Skip this if you will issue your own passes.',
    content: (_, next) => <AddIssuer onDone={next} />,
  },
  {
    label: 'Policy',
    title: 'Who may come in?',
    description: 'Start from a preset. The Policy screen has every rule.',
    content: (_, next) => <PresetPicker onDone={next} />,
  },
  {
    label: 'Channels',
    title: 'Check how visitors can present',
    description: 'One working channel is enough to open the door.',
    content: (station) => <ChannelCheck station={station} />,
  },
];

export function Guide({ station }: { station: StationState }) {
  const [position, setPosition] = useState(0);
  const step = steps[position] ?? steps[0];
  const [done, setDone] = useState<Step[]>([]);
  const skip = () => setPosition(position + 1);
  function complete(): void {
    setDone([...done, step]);
    skip();
  }
  const finish = useAction(async (screen: Screen) => {
    await call('station.changePreferences', { guideDone: true });
    goTo(screen);
  });

  const main = useRef<HTMLElement>(null);
  useEffect(() => main.current?.focus({ preventScroll: true }), [position]);
  // Named in the address, so that the guide stays when its third step adds an issuer.
  useEffect(() => location.replace(linkTo('guide')), []);
  useStayUnlocked();

  return (
    <div className="guide">
      <header>
        <p className="brand">
          <Logo /> Lintel
        </p>
        <ol aria-label="Steps">
          {steps.map((listed, index) => (
            <li key={listed.label} aria-current={index === position ? 'step' : undefined}>
              <span aria-hidden="true">{done.includes(listed) ? <Check /> : index + 1}</span>
              {listed.label}
            </li>
          ))}
        </ol>
        <Button variant="quiet" onClick={() => finish.run('door')}>
          Skip the guide
        </Button>
      </header>
      <main ref={main} tabIndex={-1} aria-label={step.title}>
        <Page title={step.title} description={step.description}>
          <Card key={step.label}>{step.content(station, complete)}</Card>
          <ErrorNotice error={finish.error} />
          <Row align="between">
            {position > 0 ? (
              <Button variant="quiet" onClick={() => setPosition(position - 1)}>
                Back
              </Button>
            ) : (
              <span />
            )}
            {position < steps.length - 1 ? (
              <Button variant="quiet" onClick={skip}>
                Skip this step
              </Button>
            ) : (
              <Button variant="primary" busy={finish.busy} onClick={() => finish.run('readiness')}>
                Finish
              </Button>
            )}
          </Row>
        </Page>
        <LatestResult />
      </main>
    </div>
  );
}
