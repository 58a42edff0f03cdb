import type { Restored } from './backup.ts';

/** What the operator is told of a restore, the headline first. */
export function describeRestore(restored: Restored): string[] {
  const { chain, latestEntry, replaced, carriedOver, unreadable, trustedAgain } = restored;
  return [
    `Restored${latestEntry ? `, with the log up to ${latestEntry}` : ''}.`,
    carriedOver
      ? 'The passes that were issued, revoked or used here since the backup have been carried over.'
      : "It knows nothing of passes that were issued, revoked or used after the backup. Import another door's trust pack to get the revocations back, and give the other doors a new one before they see new passes.",
    ...unreadable.map((path) => `The database in ${path} could not be read in full.`),
    ...(trustedAgain.length ? [`Removed since the backup, and now trusted again: ${trustedAgain.join(', ')}.`] : []),
    ...(chain.intact ? [] : [`Its chain is broken. ${chain.fault.message}`]),
    ...(replaced ? [`What was there before is in ${replaced}`] : []),
  ];
}
