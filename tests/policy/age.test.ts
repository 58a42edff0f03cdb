import { describe, expect, test } from 'vitest';
import { credential, judge, outcome } from './findings.ts';

const at18 = (claims, options?, extra?) => outcome({ minimumAge: 18 }, credential(claims, extra), options);
const [over, under, unclear] = ['accept', 'reject under-age', 'review age-ambiguous'];

describe('a birth date, on 10 May 2026', () => {
  test.each([
    ['2008-05-10', over],
    ['2008-05-11', under],
    ['20080510', over],
    [20080511, under],
    ['2008/05/10', over],
    ['2008-05-10T23:00:00-08:00', over],
    ['25-05-1990', over],
    ['05-25-2008', under],
    ['13.04.2008', over],
    ['25051990', over],
    ['10 May 2008', over],
    ['May 11, 2008', under],
    ['2007', over],
    ['2009', under],
    ['2008-04', over],
    ['2031-01-01', under],
  ])('%s: %s', (dateOfBirth, expected) => expect(at18({ dateOfBirth })).toBe(expected));

  test('an ambiguous date goes to review only if it could change the answer', () => {
    expect(at18({ dob: '04-06-2008' })).toBe(unclear);
    expect(at18({ dob: '06-04-2008' })).toBe(unclear);
    expect(at18({ dob: '03-04-2008' })).toBe(over);
    expect(at18({ dob: '06-07-2008' })).toBe(under);
    for (const dob of ['2008', '2008-05', '20080000']) expect(at18({ dob })).toBe(unclear);
  });

  test.each(['0000-05-10', '0001-01-01', '1900-01-01', '15/05/90', '1990-02-30', '${dob}', 'soon', 0, true])(
    'what is no date, or stands for an unknown one, never passes: %s',
    (birthdate) => expect(at18({ birthdate })).toBe(unclear),
  );

  test('someone born on 29 February comes of age on 1 March', () => {
    expect(at18({ dob: '2008-02-29' }, { at: new Date(2026, 1, 28, 23, 59) })).toBe(under);
    expect(at18({ dob: '2008-02-29' }, { at: new Date(2026, 2, 1, 0, 1) })).toBe(over);
  });

  test.each([
    { birth_date: '1990-05-15' },
    { birth_date: { birth_date: '1990-05-15' } },
    { DateOfBirth: [{ language: 'eng', value: '1992/04/15' }] },
    { date_of_birth: { '@value': '1990-05-15' } },
  ])('is found in %j', (claims) => expect(at18(claims)).toBe(over));

  test("two dates that disagree go to review, and another person's date does not count", () => {
    expect(at18({ dob: '1990-01-01', birthDate: '2015-01-01' })).toBe(unclear);
    expect(at18({ guardian: { dateOfBirth: '1970-01-01', age_over_18: true } })).toBe('reject age-unknown');
  });
});

test.each([
  [{ age_over_18: true }, over],
  [{ age_over_21: true }, over],
  [{ age_over_18: false }, under],
  [{ age_over_18: 'false' }, under],
  [{ age_over_16: false }, under],
  [{ age_over_16: true }, 'reject age-unknown'],
  [{ age_over_21: false }, 'reject age-unknown'],
  [{ age_equal_or_over: { 18: true, 21: false } }, over],
  [{ is_over_65: true }, over],
  [{ ageOver18: 'true' }, over],
  [{ overAge: 21 }, over],
  [{ age_in_years: 18 }, over],
  [{ age: '17' }, under],
  [{ age_over_21: true, age_over_18: false }, unclear],
  [{ age_over_18: false, birth_date: '2008-01-01' }, over],
  [{ age_over_18: true, birth_date: '2012-01-01' }, under],
  [{ age_over_18: true, dob: '04-06-2008' }, over],
  [{ fullName: 'Amara Okafor' }, 'reject age-unknown'],
])('age claims %j: %s', (claims, expected) => expect(at18(claims)).toBe(expected));

test('a birth date that the holder could have swapped with another date proves no age', () => {
  const swappable = credential({ dob: '1990-01-01' }, { proven: { interchangeable: [['dob', 'parentDob']] } });
  expect(outcome({ minimumAge: 18 }, swappable)).toBe('review claim-interchangeable');
  expect(judge({ minimumAge: 18 }, swappable).shown.overAge).toBeUndefined();
});

describe('a birth date with a time', () => {
  test.each([
    ['2008-05-10T00:00:00Z', over],
    ['2008-05-11T00:00:00.000Z', under],
    ['2008-05-11T00:00:00+02:00', under],
    ['2008-05-11+02:00', under],
    ['2008-05-09T18:30:00Z', over],
    ['2008-05-10T18:30:00Z', unclear],
    ['2008-05-10T18:30:00.000+0000', unclear],
    ['2008-05-10 18:30:00', unclear],
    ['2008-05-10T18:30:00 GMT', unclear],
    ['2008-05-11T18:30:00Z', under],
  ])('%s: %s', (dateOfBirth, expected) => expect(at18({ dateOfBirth })).toBe(expected));

  test('is as unclear to a condition', () => {
    const conditions = [{ claim: 'dob', test: 'at-most', value: '2008-05-10' }];
    expect(outcome({ conditions }, credential({ dob: '2008-05-10T18:30:00Z' }))).toBe('review date-ambiguous');
  });
});
