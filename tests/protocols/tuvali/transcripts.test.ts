// Recordings of MOSIP's Android wallet talking to MOSIP's verifier.
import { hash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createKeyPair } from '../../../src/protocols/tuvali/crypto.ts';
import { credentialFromEnvelope } from '../../../src/protocols/tuvali/envelope.ts';
import { TIMING } from '../../../src/protocols/tuvali/verifier-session.ts';
import { hasVectors, readVectorJson, vectorPath } from '../../support/vectors.ts';
import { benchVerifier } from './support.ts';

const files = hasVectors ? readdirSync(vectorPath('tuvali')).filter((name) => name.endsWith('.json')) : [];

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function replay(bench, steps) {
  const expected = [];
  for (const step of steps) {
    if (step.op === 'notify') expected.push([step.char, step.hex]);
    if (step.op === 'notify' || step.op === 'event' || step.op === 'lost') continue;
    // Before each action, so that a notification must come at its recorded place.
    expect(bench.notifications).toEqual(expected);
    if (step.op === 'connect') bench.link.connected();
    else if (step.op === 'mtu') bench.link.mtuChanged(step.mtu);
    else if (step.op === 'write') bench.write(step.char, Buffer.from(step.hex, 'hex'));
    else if (step.op === 'decide') bench.verifier.sendVerificationStatus(step.status.toLowerCase());
    else if (step.op === 'cancel') bench.verifier.disconnect();
    else if (step.op === 'disconnect') bench.link.ended();
    else expect.unreachable(step.op);
    if (step.char === 'reportRequest') vi.advanceTimersByTime(TIMING.firstReport);
  }
  expect(bench.notifications).toEqual(expected);
}

describe.runIf(hasVectors)('Tuvali transcripts', () => {
  test('there are 14', () => expect(files).toHaveLength(14));

  test.each(files)('%s', async (file) => {
    const { verifier, uri, advertisement, steps, payload, expect: wanted } = readVectorJson('tuvali', file);
    const createKeys = () => createKeyPair(Buffer.from(verifier.privateKey, 'hex'));
    const bench = await benchVerifier({ name: verifier.name, createKeys });
    expect(bench.uri).toBe(uri);
    expect(bench.offer.advertisement.toString('hex')).toBe(advertisement.advertisingData);
    expect(bench.offer.scanResponse.toString('hex')).toBe(advertisement.scanResponse);

    replay(bench, steps);

    expect(bench.errors()).toEqual(wanted.errors.filter((code) => code.startsWith('TVV')));
    expect(vi.getTimerCount()).toBe(0);
    if (wanted.outcome !== 'received') return expect(bench.received()).toEqual([]);
    const [{ data, ...counts }] = bench.received();
    expect(hash('sha256', data)).toBe(wanted.payloadSha256);
    expect(counts).toMatchObject({ totalChunkCount: wanted.totalChunkCount, crcFailureCount: wanted.crcFailureCount });
    const credential = wanted.credentialPath.split('.').reduce((value, name) => value[name], JSON.parse(payload));
    expect(credentialFromEnvelope(data)).toBe(typeof credential === 'string' ? credential : JSON.stringify(credential));
  });
});
