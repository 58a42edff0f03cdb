import type { Core } from '../../station/core.ts';

/** While it is on, the door marks its entries as a rehearsal. It is never stored, so a restart ends it. */
export function createRehearsal(core: Core, onChange: (on: boolean) => void) {
  let on = false;

  function set(next: boolean): void {
    if (next === on) return;
    const apply = () => {
      core.door.rehearse((on = next));
      onChange(on);
    };
    // It must end even if the log cannot be written, and must not begin unrecorded.
    if (!next) apply();
    core.log.append({ kind: 'operator', action: next ? 'rehearsal-started' : 'rehearsal-ended' });
    if (next) apply();
  }

  // Whoever began it has left, and real visitors must not be logged as pretend ones.
  const stop = core.topics.subscribe(({ topic, value }) => {
    try {
      if (topic === 'lock' && value.locked) set(false);
    } catch {
      // It has ended. A failing log is reported at the door.
    }
  });

  return { set, isOn: () => on, close: stop };
}
