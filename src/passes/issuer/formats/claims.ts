import type { Pass } from '../../pass.ts';

export const faceUri = (face: string) => `data:image/webp;base64,${face}`;

/** The person, under Claim 169's names. `id` becomes `idNumber`, because in a credential `id` names the holder's key. */
export function personClaims({ person: { id, ...person }, extras }: Pass): Record<string, string> {
  return { ...extras, ...(id !== undefined && { idNumber: id }), ...person };
}

export const jsonClaims = (pass: Pass) => ({ ...personClaims(pass), ...(pass.face && { face: faceUri(pass.face) }) });
