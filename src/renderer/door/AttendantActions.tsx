import { ArrowLeft, ArrowRight } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import type { DoorResult } from '../../server/console-api.ts';
import { useLanguage } from '../languages/language.ts';
import { usePinGate } from '../people/usePinGate.tsx';
import { goTo } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import { ErrorNotice } from '../ui/index.ts';
import { OverrideDialog } from './OverrideDialog.tsx';

/** A double tap must not also decide for the next visitor in line. */
const pauseAfterActionMs = 600;

/** The attendant's keys type no character, so no QR code can make a scanner press them, in any layout. */
function useKeys(actions: Partial<Record<string, () => void>>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const usesArrows = event.target instanceof Element && event.target.matches('input, select, textarea, dialog *');
    if (!event.repeat && !modified && !usesArrows) actions[event.code]?.();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}

export function AttendantActions({
  result: { id, decision, reasons, rehearsal },
  waiting,
}: {
  result: DoorResult;
  waiting: number;
}) {
  const { words } = useLanguage();
  const [overriding, setOverriding] = useState<string>();
  const action = useAction(async (work: () => Promise<unknown>) => {
    await work();
    await new Promise((resolve) => setTimeout(resolve, pauseAfterActionMs));
  });
  const act = (work: () => Promise<unknown>) => () => {
    if (!action.busy) action.run(work);
  };
  const accept = act(() => call('door.decide', { id, decision: 'accept' }));
  const reject = act(() => call('door.decide', { id, decision: 'reject' }));
  const next = act(() => call('door.dismiss', { id }));
  const gate = usePinGate();
  const undo = () => {
    // The result has to outlast the typing of the PIN.
    if (gate.closed) call('door.hold', { id }).catch(() => undefined);
    gate.guarded(act(() => call('door.undo', { id })));
  };
  const override = act(() => call('door.hold', { id }).then(() => setOverriding(id)));
  const addIssuer = act(() => call('door.setIssuerAside', { id }).then(() => goTo('trust')));

  useKeys(
    overriding === id ? {} : decision === 'review' ? { ArrowRight: accept, ArrowLeft: reject } : { Escape: next },
  );

  const button = { type: 'button', 'aria-disabled': action.busy } as const;
  return (
    // Left to right in every language, as the arrow keys are. The key drops the focus between visitors.
    <div key={`${id} ${decision}`} className="result-actions" dir="ltr" aria-live="off" data-hands-only>
      <ErrorNotice error={action.error} />
      {waiting > 0 && <strong dir="auto">{words.waiting(waiting)}</strong>}
      {decision === 'review' ? (
        <>
          <button {...button} data-decision="reject" aria-keyshortcuts="ArrowLeft" onClick={reject}>
            <kbd aria-hidden="true">
              <ArrowLeft />
            </kbd>
            {words.reject}
          </button>
          <button {...button} data-decision="accept" aria-keyshortcuts="ArrowRight" onClick={accept}>
            {words.accept}
            <kbd aria-hidden="true">
              <ArrowRight />
            </kbd>
          </button>
        </>
      ) : (
        <>
          {reasons.some(({ code }) => code === 'untrusted-issuer') && decision === 'reject' && (
            <button {...button} onClick={addIssuer}>
              {words.addThisIssuer}
            </button>
          )}
          {decision === 'reject' && (
            <button {...button} onClick={override}>
              {words.override}
            </button>
          )}
          {decision === 'accept' && !rehearsal && (
            <button {...button} onClick={undo}>
              {words.people.undo}
            </button>
          )}
          <button {...button} aria-keyshortcuts="Escape" onClick={next}>
            {words.next} <kbd aria-hidden="true">Esc</kbd>
          </button>
        </>
      )}
      {gate.dialog}
      {overriding === id && decision === 'reject' && (
        <OverrideDialog id={id} onClose={() => setOverriding(undefined)} />
      )}
    </div>
  );
}
