// Visitors with an ISO/IEC 18013-5 wallet that is built on @owf/mdoc. It needs no test runner.
//
//   const authority = licensingAuthority();
//   const station = await startStation({ dataDir, radio: air.spec, extraTrust: [authority.trusted] });
//   const phone = await startMdocPhone(air.spec);
//   const { code, done } = await phone.present(authority.issue()); // then scan `code` at the door
import { fork } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { cbor, mdl, signMdoc, tagged } from './issuers/cbor.ts';
import { authority, licenceSigner } from './issuers/pki.ts';

export const pid = { docType: 'eu.europa.ec.eudi.pid.1', nameSpace: 'eu.europa.ec.eudi.pid.1' };

/** A picture of noise, of a little over 20 KB. */
export function noisePortrait() {
  const picture = Object.assign(new PNG({ width: 76, height: 90 }), { data: randomBytes(76 * 90 * 4) });
  return PNG.sync.write(picture, { colorType: 2 });
}

const licenceElements = () => ({
  ...{ family_name: 'Haddad', given_name: 'Noor', birth_date: tagged(1004, '1990-05-15'), document_number: 'D-551' },
  ...{ age_over_18: true, portrait: noisePortrait() },
});

export function licensingAuthority(name = 'Utopia Licensing') {
  const root = authority({ name: { CN: name } });
  const signer = licenceSigner(root);
  return {
    pem: root.pem,
    trusted: trustedIssuer({ id: name, name, anchors: [root.pem] }),
    /** A card for the phone. `elements` are added to a licence's usual ones; `undefined` leaves one out. */
    issue({ elements = {}, curve = 'P-256', kind = mdl } = {}) {
      const pair =
        curve === 'X25519' ? generateKeyPairSync('x25519') : generateKeyPairSync('ec', { namedCurve: curve });
      const jwk = pair.privateKey.export({ format: 'jwk' });
      const held = Object.entries({ ...licenceElements(), ...elements }).filter(([, value]) => value !== undefined);
      const { docType, issuerSigned } = signMdoc(signer, { jwk }, { elements: Object.fromEntries(held), kind });
      const names = held.map(([element]) => element);
      return { docType, issuerSigned: cbor(issuerSigned).toString('base64url'), deviceKey: jwk, elements: names };
    },
  };
}

export interface How {
  mode?: 'peripheral-server' | 'central-client' | 'both';
  /** Of the session. A MAC needs a card on the same curve. */
  curve?: 'P-256' | 'P-384' | 'P-521' | 'X25519';
  proof?: 'signature' | 'mac' | 'none' | 'other-key' | 'other-session';
  /** Shares only after `approve()`. */
  waits?: boolean;
  /** By a response with no document, by status 20 alone, or by 02 on State. */
  declines?: 'response' | 'status' | 'state';
  leavesAt?: 'code' | 'connected' | 'subscribed' | 'request' | 'consent' | 'response';
  /** Sends status 20 with the response, as the EU's wallets do. */
  endsSession?: boolean;
  /** Sends every element, whatever was asked. */
  sendsAll?: boolean;
  losesChunk?: number;
  /** Further cards, sent after the first, each with a proof of its own. */
  alsoSends?: { card: unknown; proof?: How['proof'] }[];
  /** Writes an absent proof as null, and absent data as no bytes. */
  writesBlanks?: boolean;
}

/** One phone on the adapter that `radio`, a `--radio` value, names. It presents one card at a time. */
export async function startMdocPhone(radio: string) {
  const path = join(import.meta.dirname, '../peers/owf-holder/phone.ts');
  const child = fork(path, [radio], { serialization: 'advanced', execArgv: [] });
  const exited = once(child, 'exit');
  const died = exited.then(([code]) => Promise.reject(new Error(`The phone's process ended with ${code}.`)));
  died.catch(() => undefined);
  await Promise.race([once(child, 'message'), died]);
  const visits = new Map();
  let lastId = 0;
  child.on('message', ({ id, ...news }) => {
    for (const [name, value] of Object.entries(news)) visits.get(id)[name].resolve(value);
    if (news.report) visits.delete(id);
  });

  return {
    async present(card, how: How = {}) {
      const id = ++lastId;
      const visit = { code: Promise.withResolvers(), asked: Promise.withResolvers(), report: Promise.withResolvers() };
      visits.set(id, visit);
      child.send({ id, card, how });
      const failed = visit.report.promise.then(({ error }) => Promise.reject(new Error(error)));
      return {
        /** The text of the phone's QR code. */
        code: await Promise.race([visit.code.promise, failed, died]),
        /** What the reader asked for: by type, namespace and element, its `IntentToRetain`. */
        asked: visit.asked.promise,
        approve: () => void child.send({ id, approve: true }),
        putAway: () => void child.send({ id }),
        /** When the link is gone: `asked`, `mtu`, `largestChunk`, `request`, `transcript`, `farewell`, or an `error`. */
        done: visit.report.promise,
      };
    },
    async close() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}
