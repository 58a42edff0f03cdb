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

const decisionOn = (type, proven = {}) =>
  judge({ minimumAge: 18, noPhoto: 'review' }, { ...adult('subject', proven), types: [type] }).verdict.decision;

test.each(['org.iso.18013.5.1.mDL', 'org.iso.23220.photoid.1', 'org.iso.23220.photoID.1'])(
  'an %s whose portrait is withheld goes to the attendant, though the phone proves that it holds it',
  (type) => {
    expect(decisionOn(type)).toBe('review');
    expect(decisionOn(type, { face })).toBe('accept');
  },
);

test.each(['eu.europa.ec.av.1', 'eu.europa.ec.eudi.pid.1'])('an %s need not have a portrait', (type) => {
  expect(decisionOn(type)).toBe('accept');
});

test('a photo that settles the rule is asked for and shown', () => {
  const policy = { noPhoto: 'review', show: [] };
  expect(judge(policy, adult('none', { face })).shown.face).toBe(face);
  expect(needsOf(parsePolicy(policy)).claims).toEqual([
    { names: expect.arrayContaining(['portrait']), required: false },
  ]);
});
