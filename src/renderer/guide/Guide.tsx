import { Check } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { PinForm } from '../lock/PinForm.tsx';
import { useStayUnlocked } from '../lock/useStayUnlocked.ts';
import type { Policy } from '../policy/draft.ts';
import { LatestResult } from '../shell/LatestResult.tsx';
import { Logo } from '../shell/Logo.tsx';
import { goTo, linkTo } from '../shell/route.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { WhomToTrust } from '../trust/WhomToTrust.tsx';
import { Button, Card, ErrorNotice, Page, Row } from '../ui/index.ts';
import { JobStep } from './JobStep.tsx';
import { jobs, type JobName } from './jobs.ts';
import { PeopleStep, type Shows } from './PeopleStep.tsx';
import { personClaimIn, personClaimOfPasses } from './person-claim.ts';
import { RulesStep } from './RulesStep.tsx';
import './guide.css';

const steps = {
  job: {
    label: 'Job',
    title: 'What is this door for?',
    description: 'Pick the nearest. You can change everything later.',
  },
  people: {
    label: 'People',
    title: 'What will people show?',
    description: 'With a list, you check who is on it before anything is saved.',
  },
  issuer: {
    label: 'IDs',
    title: 'Whose IDs do you accept?',
    description: 'Choose a published list of issuers, or scan one ID as a sample.',
  },
  rules: { label: 'Rules', title: 'Who may come in?', description: 'The Policy screen has these rules, and more.' },
  pin: {
    label: 'PIN',
    title: 'Last, choose a PIN',
    description: 'It guards the settings, the log and the search by name. An attendant can scan without it.',
  },
};

type StepName = keyof typeof steps;

interface Answers {
  job: JobName;
  shows?: Shows;
  personClaim?: string;
}

function stepsFor({ job, shows }: Answers, needsPin: boolean): StepName[] {
  const { hasList } = jobs[job];
  const wanted = { job: true, people: hasList, issuer: !hasList || shows === 'id', rules: true, pin: needsPin };
  return (Object.keys(steps) as StepName[]).filter((name) => wanted[name]);
}

const learntFrom =
  ({ job, shows, personClaim }: Answers) =>
  ({ show, reentryBy }: Policy): Partial<Policy> => ({
    reentryBy: reentryBy ?? personClaim,
    show: job === 'event' && shows === 'pass' ? [...new Set([...show, 'ticketType'])] : show,
  });

export function Guide({ station }: { station: StationState }) {
  // As it was at first, so that the step stays to show the recovery code.
  const [needsPin] = useState(!useTopic('lock')?.pinSet);
  const [answers, setAnswers] = useState<Answers>({ job: 'event' });
  const [position, setPosition] = useState(0);
  const [done, setDone] = useState<StepName[]>([]);
  const path = stepsFor(answers, needsPin);
  const step = path[position] ?? 'job';
  const isLast = position === path.length - 1;

  const finish = useAction(async () => {
    await call('station.changePreferences', { guideDone: true });
    goTo('door');
  });
  const skip = () => (isLast ? finish.run() : setPosition(position + 1));
  function complete(next = answers): void {
    setAnswers(next);
    setDone([...done.filter((name) => path.indexOf(name) < position), step]);
    skip();
  }
  /** A desk goes by the number that its passes or the sample have. With none found, the Rules step says so. */
  async function completeWith(next: Answers, findClaim?: () => Promise<string | undefined>): Promise<void> {
    const personClaim = next.job === 'desk' ? await findClaim?.().catch(() => undefined) : undefined;
    complete({ ...next, personClaim });
  }

  const content: Record<StepName, ReactNode> = {
    job: <JobStep preferences={station.preferences} onDone={(job) => complete({ job })} />,
    people: (
      <PeopleStep
        job={answers.job}
        onDone={(shows) => void completeWith({ ...answers, shows }, shows === 'pass' ? personClaimOfPasses : undefined)}
      />
    ),
    issuer: (
      <Card>
        <WhomToTrust
          initial={jobs[answers.job].hasList ? 'issuer' : undefined}
          onDone={(files = []) => void completeWith(answers, () => personClaimIn(files))}
        />
      </Card>
    ),
    rules: <RulesStep job={answers.job} learnt={learntFrom(answers)} onDone={() => complete()} />,
    pin: (
      <Card>
        <PinForm onDone={() => complete()} />
      </Card>
    ),
  };

  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    const typeFirst = step === 'job' || step === 'pin' ? main.current?.querySelector('input') : undefined;
    (typeFirst ?? main.current)?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [step]);
  // Named in the address, so that the guide stays when a step adds an issuer or passes.
  useEffect(() => location.replace(linkTo('guide')), []);
  useStayUnlocked();

  return (
    <div className="guide" data-step={step}>
      <header>
        <p className="brand">
          <Logo /> Lintel
        </p>
        <ol aria-label="Steps">
          {path.map((name, index) => (
            <li key={name} aria-current={name === step ? 'step' : undefined}>
              <span aria-hidden="true">{done.includes(name) ? <Check /> : index + 1}</span>
              {steps[name].label}
            </li>
          ))}
        </ol>
        <Button variant="quiet" onClick={() => finish.run()}>
          Skip the guide
        </Button>
      </header>
      <main ref={main} tabIndex={-1} aria-label={steps[step].title}>
        <Page title={steps[step].title} description={steps[step].description}>
          {content[step]}
          <ErrorNotice error={finish.error} />
          {position > 0 && (
            <Row align="between">
              <Button variant="quiet" onClick={() => setPosition(position - 1)}>
                Back
              </Button>
              <Button variant="quiet" onClick={skip}>
                {step === 'pin' ? 'Open the door with no PIN' : 'Skip this step'}
              </Button>
            </Row>
          )}
        </Page>
        <LatestResult />
      </main>
    </div>
  );
}
