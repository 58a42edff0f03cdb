import { expect, it } from 'vitest';
import { describeAddress, parseHubAddress } from '../../src/hub/postgres/address.ts';
import { damagedText, fuzz } from '../support/fuzz.ts';

it.each([
  ['postgres://door:a%2Fb@hub.example/venue', { password: 'a/b', port: 5432, sslMode: 'verify-full' }],
  [' postgresql://door@10.0.0.2:6432/venue\n', { host: '10.0.0.2', port: 6432, sslMode: 'verify-full' }],
  ['postgres://door@127.0.0.1.example/venue', { sslMode: 'verify-full' }],
  ['postgres://door@[::1]/venue', { host: '::1', sslMode: 'disable' }],
  ['postgres://door@hub/venue?sslmode=require', { sslMode: 'require' }],
])('reads %j', (text, address) => expect(parseHubAddress(text)).toMatchObject(address));

it.each([
  ['hub.example', 'has the form'],
  ['postgres://door:a#b@hub/venue', '%23'],
  ['postgres://door@hub/venue?sslmode=prefer', 'sslmode is one of'],
  ['postgres://door@hub/venue?sslmode=verify-ca', 'needs the hub'],
  ['postgres://door@hub/venue?options=x', 'and not options'],
  ['postgres://door@hub/venue?sslrootcert=package.json', 'holds no certificate'],
])('refuses %s', (text, cause) => expect(() => parseHubAddress(text)).toThrow(cause));

it('reads or refuses a damaged address, and never repeats its password', () =>
  fuzz(damagedText('?sslmode=require', '@hub.example:5432/venue'), (rest) => {
    try {
      return !describeAddress(parseHubAddress(`postgres://door:s3cret@hub/${rest}`)).includes('s3cret');
    } catch (error) {
      return error.code === 'bad-hub-address' && !error.message.includes('s3cret');
    }
  }));
