// A phone with an mdoc, as a process of its own. tests/support/mdoc.ts starts and drives it.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { openRadio } from '../../../src/radio/radio.ts';
import { decodeRequest, describeRequest, engage, respond } from './documents.ts';
import { asCentral, asPeripheral } from './link.ts';
import { cbor, deviceCipher, fromCbor, publicKeyOf } from './session.ts';

const radio = await openRadio(process.argv[2]);
const visits = new Map();

function edited(response, card, { proof, sendsAll, writesBlanks }) {
  if (proof !== 'none' && !sendsAll && !writesBlanks) return response;
  const whole = fromCbor(response);
  const [document] = whole.get('documents');
  if (proof === 'none') document.delete('deviceSigned');
  if (sendsAll) document.set('issuerSigned', fromCbor(Buffer.from(card.issuerSigned, 'base64url')));
  if (writesBlanks) document.get('deviceSigned').get('deviceAuth').set('deviceSignature', null);
  return cbor(whole);
}

async function withFurtherCards(response, parts, { alsoSends }) {
  if (!alsoSends) return response;
  const whole = fromCbor(response);
  for (const further of alsoSends) {
    whole.get('documents').push(...fromCbor(await respond({ ...parts, ...further })).get('documents'));
  }
  return cbor(whole);
}

async function present({ id, card, how }, visit, report) {
  const { mode = 'peripheral-server', curve = 'P-256', proof = 'signature', leavesAt, declines } = how;
  const service = randomBytes(16).toString('hex');
  const session = engage(curve, mode, service);
  const reached = (step) => {
    if (step === leavesAt) throw new Error(`Left at: ${step}`);
  };
  process.send({ id, code: session.code });
  reached('code');
  const parts = { service, keyBytes: session.keyBytes, reached, signal: visit.stop.signal };
  const connect = mode === 'central-client' ? asCentral : asPeripheral;
  const link = await connect(radio, { ...parts, onLeave: (leave) => (visit.leave = leave) });
  visit.closed = link.closed;

  const establishment = fromCbor(await link.request);
  const readerKeyBytes = establishment.get('eReaderKey').value;
  const transcript = session.transcript(readerKeyBytes);
  const cipher = deviceCipher(session.privateKey, publicKeyOf(readerKeyBytes), transcript.encode());
  const requestBytes = cipher.decrypt(establishment.get('data'));
  const request = decodeRequest(requestBytes);
  Object.assign(report, { asked: describeRequest(request), mtu: link.mtu, largestChunk: link.largestChunk() });
  Object.assign(report, { request: requestBytes, transcript: Buffer.from(transcript.encode()) });
  process.send({ id, asked: report.asked });
  if (how.waits) await Promise.race([visit.approval.promise, link.closed]);
  reached('consent');

  const signed = proof === 'other-session' ? engage(curve, mode, service).transcript(readerKeyBytes) : transcript;
  const asked = { request, transcript: signed, readerKeyBytes };
  const response = declines
    ? cbor({ version: '1.0', status: 0 })
    : await withFurtherCards(edited(await respond({ ...asked, card, proof }), card, how), asked, how);
  const farewell = { status: 20, ...(how.writesBlanks && { data: Buffer.of() }) };
  const reply = { data: cipher.encrypt(response), ...(how.endsSession && { status: 20 }) };
  const chunks = declines === 'state' ? [] : link.chunksOf(cbor(declines === 'status' ? farewell : reply));
  if (declines === 'state') await link.sendEnd();
  for (const [at, chunk] of chunks.entries()) {
    if (at === 2 && leavesAt === 'response') await sleep(200).then(() => reached('response'));
    if (at !== how.losesChunk) await link.send(chunk);
  }
  await Promise.race([link.farewell, link.closed]);
  report.farewell = link.received.slice(1).map((each) => (each === 'end' ? each : each.toString('hex')));
}

async function run(message) {
  const visit = { approval: Promise.withResolvers(), stop: new AbortController() };
  const report = {};
  visits.set(message.id, visit);
  await present(message, visit, report).catch((error) => (report.error = error.message));
  visit.leave?.();
  await visit.closed;
  visits.delete(message.id);
  if (process.connected) process.send({ id: message.id, report });
}

process.on('message', (message) => {
  const visit = visits.get(message.id);
  if (message.card) void run(message);
  else if (message.approve) visit?.approval.resolve();
  else {
    visit?.stop.abort();
    visit?.leave?.();
  }
});
process.on('disconnect', () => void radio.close().then(() => process.exit()));
process.send({ ready: true });
