import { useState } from 'react';
import type { Preferences } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';
import { Card, Columns, ErrorNotice, TextField } from '../ui/index.ts';
import { jobs, type JobName } from './jobs.ts';

/** The names are asked here because passes, which come next, carry the venue's. */
export function JobStep({ preferences, onDone }: { preferences: Preferences; onDone: (job: JobName) => void }) {
  const [venueName, setVenueName] = useState(preferences.venueName);
  const [doorName, setDoorName] = useState(preferences.doorName);
  const choose = useAction(async (job: JobName) => {
    if (venueName !== preferences.venueName || doorName !== preferences.doorName) {
      await call('station.changePreferences', { venueName, doorName });
    }
    onDone(job);
  });
  return (
    <>
      <Card>
        <Columns min={13}>
          <TextField
            label="Venue name (optional)"
            placeholder="Riverside Hall"
            maxLength={80}
            value={venueName}
            onChange={setVenueName}
          />
          <TextField
            label="Door name (optional)"
            placeholder="Main entrance"
            maxLength={80}
            value={doorName}
            onChange={setDoorName}
          />
        </Columns>
      </Card>
      <Columns>
        {Object.entries(jobs).map(([name, { title, description, icon: Icon }]) => (
          <button key={name} type="button" className="card job" onClick={() => choose.run(name as JobName)}>
            <Icon />
            <strong>{title}</strong> <span className="muted">{description}</span>
          </button>
        ))}
      </Columns>
      <ErrorNotice error={choose.error} />
    </>
  );
}
