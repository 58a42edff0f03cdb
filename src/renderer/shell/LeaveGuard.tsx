import { useEffect, useSyncExternalStore } from 'react';
import type { Failure } from '../station/index.ts';
import { Button, Dialog, ErrorNotice } from '../ui/index.ts';
import { createWatchers } from '../ui/watchers.ts';
import { goTo, useFragment, type ConsoleScreen } from './route.ts';

const watchers = createWatchers();
let held: ConsoleScreen | undefined;

function hold(screen?: ConsoleScreen): void {
  held = screen;
  watchers.notify();
}

/** The screen that has unsaved changes. It stays in view, wherever the address points. */
export const useHeldScreen = () => useSyncExternalStore(watchers.subscribe, () => held);

interface LeaveGuardProps {
  screen: ConsoleScreen;
  /** Absent where the changes cannot be saved. */
  save?: { run: () => void; busy: boolean; error?: Failure };
  onDiscard: () => void;
}

/** Rendered while a screen has unsaved changes, it asks about them on every way out, the browser's Back included. */
export function LeaveGuard({ screen, save, onDiscard }: LeaveGuardProps) {
  const leaving = useFragment('screen') !== screen;
  useEffect(() => {
    hold(screen);
    return () => hold();
  }, [screen]);
  if (!leaving) return null;
  const stay = () => goTo(screen);
  return (
    <Dialog
      title="Save your changes?"
      onClose={stay}
      actions={
        <>
          <Button variant="quiet" onClick={stay}>
            Keep editing
          </Button>
          <Button onClick={onDiscard}>Discard</Button>
          {save && (
            <Button variant="primary" busy={save.busy} onClick={() => save.run()}>
              Save
            </Button>
          )}
        </>
      }
    >
      <p>The door does not follow them until they are saved.</p>
      <ErrorNotice error={save?.error} />
    </Dialog>
  );
}
