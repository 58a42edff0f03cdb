import { expect, test } from 'vitest';
import { inAttendantWords } from '../../src/renderer/languages/attendant-words.ts';

test.each([
  ['expired', 'This credential expired on 3 May 2026.', 'This ticket or ID expired on 3 May 2026.'],
  ['not-a-credential', 'This is not a credential: it is a link.', 'This is not a ticket or ID: it is a link.'],
  [
    'holder-unproven',
    'It is not proven that the credential belongs to the person showing it.',
    'This ticket or ID could be a copy.',
  ],
  [
    'wrong-audience',
    'The wallet made this presentation for another verifier.',
    'The wallet app made this answer for another door.',
  ],
  [
    'claim-missing',
    'The credential does not show "the credential number", which this door needs.',
    'The ticket or ID does not show "the credential number", which this door needs.',
  ],
  [
    'type-not-trusted',
    'City credential office is not trusted for this type of credential.',
    'City credential office is not trusted for this type of ticket or ID.',
  ],
  ['condition-failed', 'This door needs: role is the holder.', 'This door needs: role is the holder.'],
])('%s is shown in the attendant’s words, with names and rules as they were written', (code, message, shown) => {
  expect(inAttendantWords({ code, message })).toBe(shown);
});
