import { randomUUID } from 'node:crypto';
import { town } from '../credentials/support.ts';
import { newKey } from './issuers/keys.ts';
import { signLinked, ticket2 } from './issuers/linked-data.ts';

const [ed, p384] = [newKey(), newKey('ES384')];

export const proofSetIssuer = (...more) => town({ keys: [ed, p384, ...more].map(({ jwk }) => ({ jwk })) });

/** One ticket with four proofs, each of which hashes it differently: the ticket with each proof alone. */
export const underEachProof = (document = ticket2({ credentialSubject: { seat: randomUUID() } })) =>
  Promise.all([
    signLinked(document, ed, { cryptosuite: 'eddsa-rdfc-2022' }),
    signLinked(document, ed, { cryptosuite: 'eddsa-jcs-2022' }),
    signLinked(document, p384, { cryptosuite: 'ecdsa-rdfc-2019' }),
    signLinked(document, p384, { cryptosuite: 'ecdsa-jcs-2019' }),
  ]);

export const present = async ({ station }, token) =>
  (await station.door.checkIn({ channel: 'qr', presented: { kind: 'tokens', tokens: [token] } })).verdict.decision;
