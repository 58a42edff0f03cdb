import { useState } from 'react';
import type { Preferences } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Columns, ErrorNotice, Form, Row, SavedBadge, TextField } from '../ui/index.ts';

export function NamesForm({ preferences }: { preferences: Preferences }) {
  const [venueName, setVenueName] = useState(preferences.venueName);
  const [doorName, setDoorName] = useState(preferences.doorName);
  const save = useAction(() => call('station.changePreferences', { venueName, doorName }));
  const saved = save.done && venueName.trim() === preferences.venueName && doorName.trim() === preferences.doorName;
  return (
    <Form onSubmit={save.run}>
      <Columns min={13}>
        <TextField
          label="Venue name"
          hint="Visitors see it on the door screen."
          maxLength={80}
          value={venueName}
          onChange={setVenueName}
        />
        <TextField
          label="Door name"
          hint="Such as “Main entrance”."
          maxLength={80}
          value={doorName}
          onChange={setDoorName}
        />
      </Columns>
      <ErrorNotice error={save.error} />
      <Row>
        <Button type="submit" busy={save.busy}>
          Save names
        </Button>
        <SavedBadge shown={saved} />
      </Row>
    </Form>
  );
}
