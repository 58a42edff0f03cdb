import { forgetOldPages, transact } from '../db/database.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openAttendance } from './attendance.ts';
import { openOwnPasses } from './own-passes.ts';

/** Erases the comings and goings of each pass that has been erased. The hub and the other doors follow. */
export function eraseMovementsOfErased(folder: DataFolder): void {
  const { movements, key } = openAttendance(folder);
  const passes = openOwnPasses(folder);
  const erased = movements.isEmpty() ? [] : passes.withdrawn().filter((pass) => pass.erased);
  if (!erased.length) return;
  const found = movements.naming(erased.map(({ statusIndex }) => key.pseudonym(passes.identityOf(statusIndex))));
  if (!found.length) return;
  transact(folder.db, () => found.forEach((movement) => movements.erase(movement)));
  if (!folder.db.inTransaction) forgetOldPages(folder.db);
}
