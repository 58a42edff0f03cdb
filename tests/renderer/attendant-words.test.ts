import { expect, test } from 'vitest';
import { inAttendantWords } from '../../src/renderer/languages/attendant-words.ts';

test.each([
  ['This credential expired on 3 May 2026.', 'This ticket or ID expired on 3 May 2026.'],
  ['This is not a credential: it is a link.', 'This is not a ticket or ID: it is a link.'],
  ['It is not proven that the credential belongs to the person showing it.', 'This ticket or ID could be a copy.'],
  ['The wallet made this presentation for another verifier.', 'The wallet app made this answer for another door.'],
  [
    'The credential does not show "the credential number", which this door needs.',
    'The ticket or ID does not show "the credential number", which this door needs.',
  ],
  [
    'The credential office is not trusted for this type of credential.',
    'The credential office is not trusted for this type of ticket or ID.',
  ],
  ['This door needs: role is the holder.', 'This door needs: role is the holder.'],
])('the attendant’s words leave names and rules as they were written: %s', (message, shown) => {
  expect(inAttendantWords(message)).toBe(shown);
});
