import { useState } from 'react';
import type { Preferences } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';

/** The preferences, with a change shown at once and taken back if the station refuses it. */
export function usePreferences(stored: Preferences) {
  const [draft, setDraft] = useState({ of: stored, values: stored });
  const save = useAction((changes: Partial<Preferences>) => call('station.changePreferences', changes));
  const preferences = draft.of === stored && !save.error ? draft.values : stored;
  return {
    preferences,
    error: save.error,
    change: (changes: Partial<Preferences>): void => {
      setDraft({ of: stored, values: { ...preferences, ...changes } });
      save.run(changes);
    },
  };
}
