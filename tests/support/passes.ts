import { openIssuer, trustRecordOf } from '../../src/passes/issuer/issuer.ts';
import { makePass } from '../../src/passes/make-pass.ts';
import { drawFace } from '../../src/wallet/demo/drawn-face.ts';
import { shrinkingFaces } from '../../src/passes/face.ts';
import { signCredential } from '../../src/passes/issuer/credential.ts';
import { reserveStatusIndex, signStatusLists } from '../../src/passes/issuer/status-lists.ts';

export const samplePerson = { id: 'S-1042', fullName: 'Amara Okafor', dateOfBirth: '1990-05-15', gender: 'Female' };
export const sampleFace = () => drawFace({ skin: 0x9c6644, hair: 0x1f1612, shirt: 0x2a9d8f, backdrop: 0xdde7ee });

/** A fresh pass issuer. `trusted(...revokedPasses)` is what a door or wallet needs to believe it. */
export function testIssuer(name = 'Test venue') {
  const issuer = openIssuer();
  const taken = new Set<number>();
  return {
    issuer,
    pass: ({ withFace = false, ...request } = {}) =>
      makePass(issuer, {
        person: samplePerson,
        faces: withFace ? shrinkingFaces(sampleFace()) : undefined,
        statusIndex: reserveStatusIndex(taken),
        now: new Date(),
        ...request,
      }),
    credential: (pass, format, holder?) => signCredential(issuer, pass, format, holder),
    trusted: (...revoked) => ({
      ...trustRecordOf(issuer, name),
      statusLists: signStatusLists(
        issuer,
        revoked.map((pass) => pass.statusIndex),
        new Date(),
      ),
    }),
  };
}
