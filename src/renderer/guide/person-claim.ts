// The detail by which a desk knows a person again, when they come with a second copy of their ID.
import { call, toBase64 } from '../station/index.ts';

/** The likeliest to last first: a document's number changes when it is renewed. */
export const personClaims = {
  idNumber: 'ID number',
  UIN: 'National ID number (UIN)',
  personal_administrative_number: 'Personal number on an EU ID',
  document_number: 'Number of the licence or document',
};

const needing = (reentryBy: string) => ({ reentry: 'reject', reentryBy }) as const;

/** The first that the sample has. None is guessed, since a door rejects whoever lacks it. */
export async function personClaimIn(files: File[]): Promise<string | undefined> {
  for (const file of await Promise.all(files.map(toBase64))) {
    for (const claim of Object.keys(personClaims)) {
      const { status, reasons } = await call('policy.try', { file, policy: needing(claim) });
      if (status !== 'valid') break;
      if (!reasons.some(({ code }) => code.startsWith('claim-'))) return claim;
    }
  }
  return undefined;
}

export async function personClaimOfPasses(): Promise<string | undefined> {
  const { trouble } = await call('station.tryPasses', { policy: needing('idNumber') });
  return trouble ? undefined : 'idNumber';
}
