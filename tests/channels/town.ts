// Credentials with any type and claims, from an issuer that shares no code with the station.
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { issuerId, newKey, person } from '../support/issuers/keys.ts';
import { presentLinked, signLinked, ticket, townContext } from '../support/issuers/linked-data.ts';
import { bindSdJwt, bitstringEntry, bitstringSubject, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';

const key = newKey();
const listUrl = (purpose: string) => `https://town.example/status/${purpose}`;

/** Index 1 is set in both lists, 2 in the suspension list alone. No other list is held. */
const statusLists = Object.entries({ revocation: [1], suspension: [1, 2] }).map(([purpose, set]) => ({
  url: listUrl(purpose),
  content: signJwtVc(key, {
    vc: ticket({
      id: listUrl(purpose),
      type: ['VerifiableCredential', 'BitstringStatusListCredential'],
      credentialSubject: bitstringSubject(set, purpose),
    }),
  }),
}));

export const town = trustedIssuer({ id: issuerId, keys: [{ jwk: key.jwk }], contexts: [townContext], statusLists });

export const statusEntry = (index: number, purpose: string, list = purpose) => ({
  ...bitstringEntry(index, purpose),
  statusListCredential: listUrl(list),
});

export const unlisted = { status: { status_list: { idx: 0, uri: listUrl('missing') } } };

export function selectiveTicket(hidden = person, payload = {}, signer = key) {
  const holder = newKey('ES256');
  const credential = signSdJwt(signer, { hidden, payload, holder });
  return { credential, present: ({ nonce, audience }) => bindSdJwt(credential, holder, { nonce, audience }) };
}

export async function linkedTicket(type: string, claims = {}, { base = ticket, ...changes } = {}) {
  const holder = newKey();
  const document = base({
    type: ['VerifiableCredential', type],
    credentialSubject: { id: holder.did, ...claims },
    ...changes,
  });
  const credential = await signLinked(
    document,
    key,
    base === ticket ? {} : { type: 'DataIntegrityProof', cryptosuite: 'eddsa-rdfc-2022' },
  );
  const present = ({ nonce, audience }, credentials = [credential]) =>
    presentLinked(credentials, holder, { nonce, audience });
  return { credential, present };
}
