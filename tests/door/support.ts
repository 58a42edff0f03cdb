import { randomUUID } from 'node:crypto';
import { parsePolicy } from '../../src/policy/schema.ts';
import { key, town } from '../credentials/support.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { person } from '../support/issuers/keys.ts';
import { testStation } from '../support/station.ts';

export const newCode = (signer = key) =>
  signClaim169(signer, { attributes: map([1, randomUUID()], [4, person.fullName], [8, person.dateOfBirth]) });

/** A station that trusts the town, with short ways to show it something and to see its screen. */
export async function testDoor(policy = {}, options = {}) {
  const host = await testStation({ extraTrust: [town()], policy: parsePolicy(policy), ...options });
  const { door, topics } = host.station;
  const show = (presented, attempt = {}) => door.checkIn({ channel: 'qr', presented, ...attempt });
  return {
    ...host,
    door,
    show,
    scan: (code, attempt = {}) => show({ kind: 'code', bytes: Buffer.from(code) }, attempt),
    screen: () => topics.latest.door,
    checkIns: () => host.entries().filter(({ checkInId }) => checkInId),
  };
}

export const brief = ({ verdict }) =>
  `${verdict.decision}${verdict.decision === 'accept' ? '' : `: ${verdict.reasons[0].code}`}`;
