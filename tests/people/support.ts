import { defaultPassType } from '../../src/passes/pass-type.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { key, town } from '../credentials/support.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { testStation } from '../support/station.ts';

let downloads = 0;

/** Each call is another download of the ID, with other bytes. */
export const idCard = (name: string, number?: string) =>
  signClaim169(key, { attributes: map(...(number ? [[1, number]] : []), [4, name], [10, `Street ${++downloads}`]) });

export const guest = (name: string, email = '', ticketType?: string) => ({
  key: matchKey(name),
  mark: email,
  name,
  email: email || undefined,
  extras: ticketType ? { ticketType } : {},
});

/** A station that trusts the town, with a clock that the test moves. Times are local. */
export async function testVenue(policy = {}, options = {}) {
  let offset = 0;
  const clock = () => new Date(Date.now() + offset);
  const host = await testStation({ extraTrust: [town()], clock, ...options });
  const { station } = host;
  station.policy.set(parsePolicy({ unknownRevocation: 'accept', ...policy }));
  const show = (code, more = {}) =>
    station.door.checkIn({ channel: 'qr', presented: { kind: 'code', bytes: Buffer.from(code) }, ...more });
  const brief = ({ decision, reasons }) => (decision === 'accept' ? decision : `${decision}: ${reasons[0].code}`);
  return {
    ...host,
    show,
    people: station.people,
    setTime: (local: string) => void (offset = new Date(local).getTime() - Date.now()),
    scan: async (code) => brief((await show(code)).verdict),
    byName: async (id, confirmed?) => brief(await station.people.checkIn(id, confirmed)),
    async scanOut(code) {
      await host.call('people.change', { direction: 'out' });
      const checkIn = await show(code);
      await host.call('people.change', { direction: 'in' });
      return checkIn;
    },
    async issue(person, extras?) {
      const pass = await station.passes.service.issue(defaultPassType, person, undefined, extras);
      return { id: pass.id, code: pass.codes[0].text };
    },
    invite: (...guests) =>
      station.policy.importList('guestList', 'name', {
        keys: guests.flatMap(({ key, shortKey }) => [key, shortKey ?? key]),
        guests,
      }),
    inside: () => station.people.venue.inside(),
    states: async () =>
      (await station.people.roll()).map(({ person, state }) => `${person.email ?? person.name} ${state}`),
    screen: () => station.topics.latest.door.result,
  };
}
