import { LogIn, LogOut, Undo2 } from 'lucide-react';
import { useLanguage } from '../languages/language.ts';
import { StationText } from '../languages/StationText.tsx';
import { Badge, Button, Notice } from '../ui/index.ts';
import { stateTones, type ByNameResult, type Person } from './person.ts';

export type Act = (action: 'checkIn' | 'confirm' | 'checkOut' | 'undo', person: Person) => void;

export function PersonState({ person: { state, revoked } }: { person: Person }) {
  const words = useLanguage().words.people;
  if (revoked && state !== 'inside') return <Badge tone="bad">{words.revoked}</Badge>;
  return <Badge tone={stateTones[state]}>{words.states[state]}</Badge>;
}

export function PersonActions({ person, act, small }: { person: Person; act: Act; small?: boolean }) {
  const words = useLanguage().words.people;
  const { state, revoked } = person;
  return (
    // The key drops the focus, so that a second Enter does not press the button that takes this one's place.
    <div key={state} className="person-actions" data-hands-only>
      {state !== 'expected' && (
        <Button variant="quiet" small={small} icon={Undo2} onClick={() => act('undo', person)}>
          {words.undo}
        </Button>
      )}
      {state === 'inside' && (
        <Button small={small} icon={LogOut} onClick={() => act('checkOut', person)}>
          {words.checkOut}
        </Button>
      )}
      {state !== 'inside' && !revoked && (
        <Button
          variant={small ? undefined : 'primary'}
          small={small}
          icon={LogIn}
          onClick={() => act('checkIn', person)}
        >
          {words.checkIn}
        </Button>
      )}
    </div>
  );
}

/** Why somebody has not been checked in. After a review, the attendant may let them in. */
export function NotCheckedIn({ result, act }: { result: ByNameResult; act: Act }) {
  const { words } = useLanguage();
  const { decision, reasons, person, face } = result;
  if (decision === 'accept') return null;
  const letIn = (
    <div className="row" data-hands-only>
      {face && <img className="person-face" src={face} alt={words.face} />}
      <Button variant="primary" onClick={() => act('confirm', person)}>
        {words.overrideConfirm}
      </Button>
    </div>
  );
  return (
    <Notice
      tone={decision === 'review' ? 'warn' : 'bad'}
      title={
        <>
          {words.decisions[decision]}: <bdi>{person.name}</bdi>
        </>
      }
      action={decision === 'review' && letIn}
    >
      {reasons.map((reason, index) => (
        <p key={index}>
          <StationText {...reason} />
        </p>
      ))}
    </Notice>
  );
}
