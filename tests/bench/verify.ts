// Lintel, its peer and the bare signature checks, in turns on the same inputs: all of them, or those named.
import { sign } from 'node:crypto';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { resourceLimits } from '../../src/credentials/threads/thread.ts';
import { keepHeapSmall } from '../../src/server/all-day-host.ts';
import { median, rounded } from './figures.ts';
import { contexts, inputs, issuers, keys, request, root, transcript } from './samples.ts';

const { values: options, positionals: named } = parseArgs({
  options: { json: { type: 'boolean' }, cpu: { type: 'boolean' } },
  allowPositionals: true,
});
const names = inputs.map(({ name }) => name);
if (!named.every((name) => names.includes(name))) throw new Error(`The inputs are ${names.join(', ')}.`);

const [warmUpRounds, rounds] = [20, 60];
const peerNames = {
  ldp_vc: '@digitalbazaar/vc',
  'sd-jwt': '@sd-jwt/sd-jwt-vc',
  mso_mdoc: '@owf/mdoc',
  claim169: 'none: a bare decode',
};

const workerData = {
  ed25519: keys.ed25519.jwk,
  p256: keys.p256.jwk,
  signer: keys.signer.pem,
  root: root.chain[0],
  ...{ request, transcript, contexts, issuers, byCpuTime: options.cpu },
};
// Both get the flags and the heap of the station's verification threads.
keepHeapSmall();
const threads = ['lintel.ts', 'peers.ts'].map(
  (file) => new Worker(new URL(file, import.meta.url), { workerData, resourceLimits, stdout: true }),
);

function bareSignature({ alg, publicKey, privateKey }) {
  const [digest, message] = [alg === 'EdDSA' ? null : 'sha256', Buffer.alloc(256)];
  return [digest, message, publicKey, sign(digest, message, privateKey)];
}

async function measure({ name, format, make, rules, batch }) {
  const all = [];
  let bytes;
  for (let round = 0; round < warmUpRounds + rounds; round++) {
    const samples = await Promise.all(Array.from({ length: batch }, make));
    const texts = samples.map(({ text }) => text);
    const signatures = samples.map(({ signers }) => signers.map(bareSignature));
    const times = {};
    for (const thread of round % 2 ? threads : threads.toReversed()) {
      thread.postMessage({ format, rules, texts, signatures });
      Object.assign(times, ...(await once(thread, 'message')));
    }
    all.push(times);
    bytes = texts[0].length;
  }
  const typical = (who: string) => rounded(median(all.slice(warmUpRounds).map((times) => times[who])));
  const [lintelMs, peerMs, floorMs] = ['lintel', 'peer', 'floor'].map(typical);
  return { input: name, format, bytes, lintelMs, peer: peerNames[format], peerMs, floorMs };
}

const results = [];
for (const input of inputs) if (named.length === 0 || named.includes(input.name)) results.push(await measure(input));
await Promise.all(threads.map((thread) => thread.terminate()));

if (options.json) {
  const { verify = [], realSize = [] } = Object.groupBy(results, ({ input, format }) =>
    input === format ? 'verify' : 'realSize',
  );
  console.log(JSON.stringify({ verify, realSize }));
} else {
  console.table(
    results.map(({ format, ...row }) => ({
      ...row,
      'peer / Lintel': rounded(row.peerMs / row.lintelMs),
      'Lintel / floor': rounded(row.lintelMs / row.floorMs),
    })),
  );
}
