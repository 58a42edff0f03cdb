import { Button } from './Button.tsx';
import { Badge, ErrorNotice } from './feedback.tsx';
import { Row } from './layout.tsx';

/** The live region is always there, so that a screen reader announces the badge when it appears. */
export const SavedBadge = ({ shown }: { shown: boolean }) => (
  <span role="status">{shown && <Badge tone="good">Saved</Badge>}</span>
);

/** The foot of a form: its Save button, and what came of pressing it. */
export const SaveRow = ({ save }: { save: { busy: boolean; done: boolean; error?: { message: string } } }) => (
  <>
    <ErrorNotice error={save.error} />
    <Row>
      <Button type="submit" variant="primary" busy={save.busy}>
        Save
      </Button>
      <SavedBadge shown={save.done} />
    </Row>
  </>
);
