import type { DataFolder } from '../runtime/data-folder.ts';
import { withKeyOf } from '../runtime/earlier-folder.ts';
import { openAttendance } from './attendance.ts';
import { repeatGuestErasures } from './erase-guest.ts';
import { eraseMovementsOfErased } from './erase.ts';

/** Adds the movements in another database of the same station. Call it once the passes and uses have been merged. */
export function mergeMovements(earlier: DataFolder, restored: DataFolder): void {
  const [theirs, ours] = [openAttendance(withKeyOf(restored, earlier)), openAttendance(restored)];
  if (!theirs.movements.isEmpty()) {
    const hasSameKey = theirs.key.current().equals(ours.key.current());
    ours.learn(hasSameKey ? theirs.movements.all() : theirs.movements.own().map(ours.underCurrentKey), true);
  }
  // The merge of the uses may have brought back one that was undone.
  for (const movement of ours.movements.undone()) ours.undo(movement);
  eraseMovementsOfErased(restored);
  repeatGuestErasures(earlier, restored);
}
