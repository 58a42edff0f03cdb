// Lintel from text to verdict with every check on, its peer, and the bare signature checks, in turns on the same inputs.
import { sign, verify } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { decide } from '../../src/policy/decide.ts';
import { defaultPolicy } from '../../src/policy/schema.ts';
import { issuerId } from '../support/issuers/keys.ts';
import { townContext } from '../support/issuers/linked-data.ts';
import { percentile, rounded, timed } from './figures.ts';
import { keys, makers, request, root, transcript } from './samples.ts';

const [warmUpRounds, rounds, batch] = [20, 60, 30];
const peerNames = {
  ldp_vc: '@digitalbazaar/vc',
  'sd-jwt': '@sd-jwt/sd-jwt-vc',
  mso_mdoc: '@owf/mdoc',
  claim169: 'cborg + node:crypto',
};

const keyring = createKeyring([
  trustedIssuer({ id: issuerId, keys: [{ jwk: keys.ed25519.jwk }, { jwk: keys.p256.jwk }], contexts: [townContext] }),
  trustedIssuer({ id: 'x509:root', anchors: [root.pem] }),
]);
const workerData = {
  ed25519: keys.ed25519.jwk,
  p256: keys.p256.jwk,
  signer: keys.signer.pem,
  root: root.chain[0],
  request,
  transcript,
};
const peers = new Worker(new URL('peers.ts', import.meta.url), { workerData, stdout: true });

async function lintel(format: string, text: string) {
  const presented =
    format === 'claim169' ? { kind: 'code', bytes: Buffer.from(text) } : { kind: 'tokens', tokens: [text] };
  const binding =
    format === 'sd-jwt' || format === 'mso_mdoc' ? { ...request, mdocTranscripts: [transcript] } : undefined;
  const now = new Date();
  const { verdict } = decide(await verifyPresented(presented, { keyring, now, binding }), defaultPolicy, { now });
  if (verdict.decision !== 'accept' || (binding && verdict.holder !== 'subject'))
    throw new Error(JSON.stringify(verdict.reasons));
}

/** One check for each signature in the input, with its key already imported. */
function floorOf(samples) {
  const message = Buffer.alloc(256);
  const digestOf = ({ alg }) => (alg === 'EdDSA' ? null : 'sha256');
  const checks = samples
    .flatMap(({ signers }) => signers)
    .map((signer) => [digestOf(signer), message, signer.publicKey, sign(digestOf(signer), message, signer.privateKey)]);
  return () => {
    if (!checks.every((check) => verify(...check))) throw new Error('A bare check has failed.');
  };
}

async function measure(format: string) {
  const times = { lintel: [], peer: [], floor: [] };
  for (let round = 0; round < warmUpRounds + rounds; round++) {
    const samples = await Promise.all(Array.from({ length: batch }, makers[format]));
    const texts = samples.map(({ text }) => text);
    const turns = [
      async () =>
        times.lintel.push(
          (await timed(async () => {
            for (const text of texts) await lintel(format, text);
          })) / batch,
        ),
      async () => {
        peers.postMessage({ format, texts });
        times.peer.push(...(await once(peers, 'message')));
      },
    ];
    for (const turn of round % 2 ? turns : turns.toReversed()) await turn();
    times.floor.push((await timed(floorOf(samples))) / batch);
  }
  // On a shared host each core slows down for seconds at a time, and a median then compares the cores.
  const typical = (all) => rounded(percentile(all.slice(warmUpRounds), 0.1));
  return {
    format,
    lintelMs: typical(times.lintel),
    peer: peerNames[format],
    peerMs: typical(times.peer),
    floorMs: typical(times.floor),
  };
}

const results = [];
for (const format of Object.keys(makers)) results.push(await measure(format));
await peers.terminate();

if (process.argv.includes('--json')) console.log(JSON.stringify({ verify: results }));
else
  console.table(
    results.map((row) => ({
      ...row,
      'peer / Lintel': rounded(row.peerMs / row.lintelMs),
      'Lintel / floor': rounded(row.lintelMs / row.floorMs),
    })),
  );
