import { call, Failure, useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice } from '../ui/index.ts';
import { marksOf, type Person } from './person.ts';

export function EraseGuest({ person, onClose }: { person: Person; onClose: () => void }) {
  const erase = useAction(async () => {
    const { unreached } = await call('people.erase', { id: person.id });
    if (unreached.length) throw new Failure('storage', `Erased here, but not in ${unreached.join(', ')}.`);
    onClose();
  });
  const button = (
    <Button variant="danger" busy={erase.busy} onClick={erase.run}>
      Erase
    </Button>
  );
  return (
    <Dialog title="Erase this guest?" onClose={onClose} actions={button}>
      <p>
        <strong dir="auto">{[person.name, ...marksOf(person)].join(' · ')}</strong>
      </p>
      <p>They are taken off the guest list, and the record of their coming is deleted. This cannot be undone.</p>
      <ErrorNotice error={erase.error} />
    </Dialog>
  );
}
