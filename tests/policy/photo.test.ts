import { expect, test } from 'vitest';
import { needsOf } from '../../src/policy/disclosure.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { credential, judge } from './findings.ts';

const face = 'data:image/png;base64,AAAA';
const adult = (holder: string, proven = {}) => credential({ dateOfBirth: '1990-05-15' }, { holder, proven });

test.each([
  ['review', 'none', {}, 'review'],
  ['review', 'other-key', {}, 'review'],
  ['reject', 'none', {}, 'reject'],
  ['reject', 'none', { face }, 'accept'],
  ['reject', 'subject', {}, 'accept'],
  [undefined, 'none', {}, 'accept'],
])('with noPhoto %s, holder %s and %j, an age check gives %s', (noPhoto, holder, proven, decision) => {
  const { verdict } = judge({ minimumAge: 18, noPhoto }, adult(holder, proven));
  expect(verdict.decision).toBe(decision);
  expect(verdict.reasons.some(({ code }) => code === 'no-photo')).toBe(decision !== 'accept');
});

test('a licence whose portrait is withheld goes to the attendant, though the phone proves that it holds it', () => {
  const decisionOn = (type, proven = {}) =>
    judge({ minimumAge: 18, noPhoto: 'review' }, { ...adult('subject', proven), types: [type] }).verdict.decision;
  expect(decisionOn('org.iso.18013.5.1.mDL')).toBe('review');
  expect(decisionOn('org.iso.18013.5.1.mDL', { face })).toBe('accept');
  expect(decisionOn('eu.europa.ec.av.1')).toBe('accept');
});

test('a photo that settles the rule is asked for and shown', () => {
  const policy = { noPhoto: 'review', show: [] };
  expect(judge(policy, adult('none', { face })).shown.face).toBe(face);
  expect(needsOf(parsePolicy(policy)).claims).toEqual([
    { names: expect.arrayContaining(['portrait']), required: false },
  ]);
});
