import Sqlite from 'better-sqlite3';
import { decide } from '../../src/policy/decide.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { openLists } from '../../src/policy/lists.ts';
import { migrate } from '../../src/db/migrations.ts';

/** Noon at the venue, wherever the tests run. */
export const now = new Date(2026, 4, 10, 12);

export const credential = (claims = {}, { proven = {}, checks = {}, ...rest } = {}) => ({
  format: 'ldp_vc',
  issuer: 'did:web:issuer.example',
  types: ['VerifiableCredential', 'Ticket'],
  claims,
  unsigned: [],
  checks: { signature: 'pass', issuer: 'pass', dates: 'pass', revocation: 'none', ...checks },
  status: 'valid',
  holder: 'subject',
  reasons: [],
  source: 'the credential',
  proven: {
    issuer: { id: 'did:web:issuer.example', name: 'Example' },
    identity: 'one',
    interchangeable: [],
    typeIris: [],
    document: {},
    ...proven,
  },
  ...rest,
});

const db = new Sqlite(':memory:');
migrate(db);
const lists = openLists(db);

function listOf(name, values = []) {
  lists.replace(name, values.map(matchKey));
  return lists.lookup(name);
}

export function judge(policy, credentials, { guests = undefined, blocked = undefined, at = now, ...findings } = {}) {
  const all = { status: 'valid', holder: 'subject', reasons: [], credentials: [credentials].flat(), ...findings };
  return decide(all, parsePolicy(policy), {
    now: at,
    guestList: listOf('guestList', guests),
    blockList: listOf('blockList', blocked),
  });
}

/** The decision and its codes on one line: "reject under-age". */
export function outcome(...given: Parameters<typeof judge>) {
  const { decision, reasons } = judge(...given).verdict;
  return [decision, ...reasons.map(({ code }) => code)].join(' ');
}
