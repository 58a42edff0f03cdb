import { expect, test } from 'vitest';
import { createSightings } from '../../src/renderer/scanner/sightings.ts';

const code = Buffer.from('NCF A CODE');

/** How often `code` counts over frames that are `frameMs` apart, where x is a frame that shows it. */
function counted(frames: string, frameMs: number): number {
  const arrivals = createSightings();
  return Array.from(frames).flatMap((frame, index) => arrivals(frame === 'x' ? [code] : [], index * frameMs)).length;
}

test('a code that is held up counts once, however long', () => {
  expect(counted('x'.repeat(600), 100)).toBe(1);
});

test('glare does not make it count again', () => {
  expect(counted(`x${'.'.repeat(25)}x${'.'.repeat(25)}x`, 100)).toBe(1);
});

test('nor does a laptop that is too busy to look often', () => {
  expect(counted('x..x..x', 5000)).toBe(1);
});

test('a code that was taken away counts when it comes back', () => {
  expect(counted(`x${'.'.repeat(35)}x`, 100)).toBe(2);
});

test('the door’s own invitations never count, and do not hide a code beside them', () => {
  const invitations = ['openid4vp://authorize?nonce=1', 'OPENID4VP://connect?name=a&key=b'].map((text) =>
    Buffer.from(text),
  );
  expect(createSightings()([...invitations, code], 0)).toEqual([code]);
});
