// Whether an edition whose signature holds may be taken in: who signed it, and whether it is the newest.
import { Problem } from '../../base/problem.ts';
import { hasStarted } from '../../credentials/validity.ts';
import { groupedHex } from '../items.ts';
import { compareEditions, type Edition } from './edition.ts';
import type { ReadList } from './read.ts';
import type { ListSigner } from './signer.ts';
import type { SourceRecord } from './source.ts';

export const signerAmong = ({ signers }: ReadList, fingerprints: string[]) =>
  signers.find(({ fingerprint }) => fingerprints.includes(fingerprint));

/** An edition that names the next one's signers retires all others, though its own stays good for that edition. */
export function pinnedSigner(list: ReadList, { edition, pin, signedBy }: SourceRecord): ListSigner | undefined {
  const next = edition.nextSigners.length > 0 ? edition.nextSigners : [pin.fingerprint];
  return signerAmong(list, list.edition.digest === edition.digest ? [...next, signedBy] : next);
}

/** The certificate to pin: a VICAL's root, which outlives its signer. */
export function topSigner({ signers }: ReadList): ListSigner {
  const top = signers.at(-1);
  if (!top) throw new Error('A list that has been read has a signer.');
  return top;
}

export function wrongSigner(list: ReadList, expected: string, remedy = ''): Problem {
  const { name, fingerprint } = topSigner(list);
  const found = `It is signed by "${name}", with the fingerprint ${groupedHex(fingerprint)}.`;
  return new Problem('wrong-signer', `The list is not signed by ${expected}. ${found} ${remedy}`.trim());
}

export const unannouncedSigner = (list: ReadList) =>
  wrongSigner(
    list,
    'a signer that is pinned for it',
    "If its provider confirms that, add the list again with this signer's certificate or fingerprint.",
  );

function editionName({ sequence, issuedAt }: Edition): string {
  return sequence === undefined ? issuedAt : `number ${sequence}`;
}

/** The signer must be in date now. What is held stays good when its signer later expires. */
export function requireCurrent(edition: Edition, signer: ListSigner, held: SourceRecord | undefined, now: Date): void {
  if (signer.fault) throw new Problem('bad-certificate', signer.fault);
  // It would count as newer than every honest edition to come.
  if (!hasStarted(new Date(edition.issuedAt), now)) {
    throw new Problem('not-yet-valid', "The list is dated in the future, or this computer's clock is wrong.");
  }
  if (!held || edition.digest === held.edition.digest || compareEditions(edition, held.edition) > 0) return;
  const [offered, kept] = [editionName(edition), editionName(held.edition)];
  throw new Problem('older-list', `This edition (${offered}) is no newer than the one that is held (${kept}).`);
}
