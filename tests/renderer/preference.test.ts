import { expect, test } from 'vitest';
import { startPresentation } from '../../src/protocols/iso18013-5/holder.ts';
import { createPreference, looksLikeCredential } from '../../src/renderer/scanner/preference.ts';
import { createSightings } from '../../src/renderer/scanner/sightings.ts';
import { signClaim169, signCwt } from '../support/issuers/cbor.ts';
import { newKey } from '../support/issuers/keys.ts';
import { ticket } from '../support/issuers/linked-data.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';

const key = newKey();
const phoneId = startPresentation('central-client').code;
const codes = { c: Buffer.from(signClaim169(key)), l: Buffer.from('https://tickets.example/terms') };

/** What is checked, over frames 250 ms apart that show a credential (c), a link (l), both or nothing (.). */
function checked(film: string): string {
  const [arrivals, preferred] = [createSightings(), createPreference()];
  const passed = film.split(' ').flatMap((frame, index) => {
    const inFrame = [...frame].flatMap((name) => (codes[name] ? [codes[name]] : []));
    return preferred(arrivals(inFrame, index * 250), inFrame, index * 250);
  });
  return passed.map((code) => (code === codes.c ? 'c' : 'l')).join('');
}

test.each([
  ['a credential at once', 'c', 'c'],
  ['the credential and not the link beside it', 'lc cl l l l l l l', 'c'],
  ['the credential, though the link was sharp first', 'l l l lc l l l l l', 'c'],
  ['no link that is noticed later', 'c c cl l l l l l', 'c'],
  ['a link alone, once', 'l l l l l l l l l l l', 'l'],
  ['a link that was shown only briefly', 'l . . . .', 'l'],
  ['the next visitor’s link', 'c . l l l l l', 'cl'],
])('the camera checks %s', (_, film, expected) => expect(checked(film)).toBe(expected));

test('every kind of credential is told from links and numbers', () => {
  const isCredential = (text) => looksLikeCredential(Buffer.from(text));
  const credentials = [signSdJwt(key), signCwt(key).toString('hex'), JSON.stringify(ticket()), 'PK\x03\x04', phoneId];
  const others = [
    `HTTPS://TICKETS.EXAMPLE/${'A'.repeat(200)}`,
    'INJI_OVP://a',
    'mdoc://a',
    'TICKET 0042',
    'WIFI:S:Hall;;',
  ];
  expect([credentials.every(isCredential), others.some(isCredential)]).toEqual([true, false]);
});
