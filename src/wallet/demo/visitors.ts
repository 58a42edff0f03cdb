import type { Person } from '../../passes/attributes.ts';
import type { Looks } from './drawn-face.ts';
import type { Decision } from '../../policy/verdict.ts';
import type { VisitorId } from './state.ts';

export interface Visitor {
  person: Person & { fullName: string };
  looks: Looks;
  story: string;
  expected: Decision;
}

/** Invented people, one for each outcome. */
export const visitors: Record<VisitorId, Visitor> = {
  valid: {
    person: { id: 'D-1042', fullName: 'Amara Okafor', dateOfBirth: '1990-05-15', gender: 'Female' },
    looks: { skin: 0x9c6644, hair: 0x1f1612, shirt: 0x2a9d8f, backdrop: 0xdde7ee, longHair: true },
    story: 'A valid pass',
    expected: 'accept',
  },
  check: {
    person: { id: 'P-2210', fullName: 'Mei Tanaka', dateOfBirth: '1996-11-02', gender: 'Female' },
    looks: { skin: 0xf0c9a4, hair: 0x16161d, shirt: 0x7b5ea7, backdrop: 0xf1e6d6, longHair: true },
    story: 'Revocation unknown',
    expected: 'review',
  },
  expired: {
    person: { id: 'D-0377', fullName: 'Tomás Rivera', dateOfBirth: '1984-02-27', gender: 'Male' },
    looks: { skin: 0xd39c6e, hair: 0x33241b, shirt: 0xc8553d, backdrop: 0xe3ebdc, beard: true },
    story: 'Expired last month',
    expected: 'reject',
  },
  altered: {
    person: { id: 'D-1893', fullName: 'Jonas Berg', dateOfBirth: '2011-08-09', gender: 'Male' },
    looks: { skin: 0xf3cfb3, hair: 0xb98a3e, shirt: 0x33658a, backdrop: 0xe9e4f0 },
    story: 'Altered date of birth',
    expected: 'reject',
  },
  revoked: {
    person: { id: 'D-0764', fullName: 'Priya Nair', dateOfBirth: '1979-07-21', gender: 'Female' },
    looks: { skin: 0xb57b52, hair: 0x241812, shirt: 0xe0a030, backdrop: 0xdfe9e6, longHair: true },
    story: 'Revoked by the issuer',
    expected: 'reject',
  },
  'unknown-issuer': {
    person: { id: 'X-5501', fullName: 'Omar Haddad', dateOfBirth: '1968-12-03', gender: 'Male' },
    looks: { skin: 0xc68e63, hair: 0x77726e, shirt: 0x3d405b, backdrop: 0xf0e2df, beard: true },
    story: 'Unknown issuer',
    expected: 'reject',
  },
};
