import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksToResend, cutIntoChunks, encodeReport, startAssembly } from '../../../src/protocols/tuvali/chunks.ts';
import { credentialFromEnvelope } from '../../../src/protocols/tuvali/envelope.ts';
import { UUID } from '../../../src/protocols/tuvali/gatt.ts';
import { parseUri } from '../../../src/protocols/tuvali/invitation.ts';
import { damagedBytes, damagedJson, damagedText, fuzz, orRefusal } from '../../support/fuzz.ts';
import { securedBench, uint32 } from './support.ts';

const message = Buffer.from('a message '.repeat(40));
const chunks = cutIntoChunks(message, 97);

test('chunks in any order, some of them twice, give the message back', () =>
  fuzz(
    fc.tuple(
      fc.uint8Array({ minLength: 1, maxLength: 2000, size: 'max' }),
      fc.integer({ min: 64, max: 509 }),
      fc.array(fc.nat()),
    ),
    ([bytes, frame, picks]) => {
      const parts = cutIntoChunks(Buffer.from(bytes), frame);
      const assembly = startAssembly(bytes.length, frame);
      for (const pick of picks) assembly.add(parts[pick % parts.length]);
      for (const chunk of chunksToResend(encodeReport(assembly.missing(), 509), parts)) assembly.add(chunk);
      return assembly.message().equals(bytes);
    },
  ));

test('a damaged chunk never changes the length of the message', () =>
  fuzz(damagedBytes(...chunks), (damaged) => {
    const assembly = startAssembly(message.length, 97);
    for (const chunk of [...chunks, damaged]) assembly.add(chunk);
    return assembly.received === chunks.length && assembly.message().length === message.length;
  }));

test('no writes without the key give data, or a notification that crashes iOS', () => {
  const value = fc.oneof(fc.uint8Array(), fc.constantFrom(Buffer.of(1), uint32(message.length), ...chunks));
  const noise = fc.tuple(fc.constantFrom(...Object.keys(UUID)), value);
  const transfer = [['responseSize', uint32(message.length)], ...chunks.map((chunk) => ['submitResponse', chunk])];
  return fuzz(fc.tuple(fc.subarray(transfer), fc.array(noise)), async (writes) => {
    const { bench, wallet } = await securedBench(100);
    for (const [name, bytes] of writes.flat()) bench.write(name, bytes);
    wallet.askForReport();
    bench.link.ended();
    expect(bench.received()).toEqual([]);
    expect(bench.errors()).not.toContain('TVV_UNK_001');
    for (const [name, hex] of bench.notifications) {
      expect(hex).toMatch(name === 'report' ? /^(010000|00.{4}((?!0000)[0-7].{3})+)$/ : /^01$/);
    }
  });
});

test('a report names chunks that exist, or is refused', () =>
  fuzz(damagedBytes(encodeReport([1, 3], 97), encodeReport([], 97)), async (report) => {
    const again = await orRefusal(() => chunksToResend(report, chunks));
    return !again || again.every((chunk) => chunks.includes(chunk));
  }));

test('an invitation has a name and five key bytes, or is refused', () =>
  fuzz(damagedText(`OPENID4VP://connect?name=DOOR&key=${'ab'.repeat(8)}`), async (uri) => {
    const invitation = await orRefusal(() => parseUri(uri));
    return !invitation || (invitation.name !== '' && invitation.keyPrefix.length === 5);
  }));

test('nothing beside the credential leaves an envelope', () => {
  const envelope = {
    privateKey: 'secret',
    credential: { face: 'secret' },
    verifiableCredential: { credential: { a: 1 } },
  };
  return fuzz(
    fc.oneof(
      damagedJson(envelope).map((value) => JSON.stringify(value)),
      fc.json(),
    ),
    async (text) => {
      return !(await orRefusal(() => credentialFromEnvelope(text)))?.includes('secret');
    },
  );
});
