// A whole station on one virtual adapter, with an @owf/mdoc phone and a Tuvali phone in range.
import { afterAll, beforeAll } from 'vitest';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { readKeyFile } from '../../../src/trust/key-file.ts';
import { runIssuers } from '../../../src/trust/run-material.ts';
import { startBluetoothVisitors, topicWhere } from '../../support/bluetooth.ts';
import { licensingAuthority, startMdocPhone } from '../../support/mdoc.ts';
import { testStation } from '../../support/station.ts';
import { jwtIssuer } from '../tuvali/support.ts';

export const modes = ['peripheral-server', 'central-client'];
export const over18 = { minimumAge: 18, show: ['face'] };

/** Starts before the file's tests, and stops after them. */
export function sharedDoor() {
  const [authority, tickets, endings] = [licensingAuthority(), jwtIssuer(), []];
  const door = {
    authority,
    tickets,
    setPolicy: (rules) => door.station.policy.set(parsePolicy(rules)),
    scan: (code) => door.station.channels.mdoc.takeCode(code),
    reaches: (step) => topicWhere(door.station, 'mdoc', (state) => state.step === step),
    /** The door's check-in, with the phone's report as `phone`. */
    async checkIn(how = {}, card = authority.issue()) {
      const visit = await door.phone.present(card, how);
      const checkIn = await door.scan(visit.code);
      if (checkIn.verdict.decision === 'reject' && how.leavesAt) visit.putAway();
      return { ...checkIn, codes: checkIn.verdict.reasons.map(({ code }) => code), phone: await visit.done };
    },
  };

  beforeAll(async () => {
    door.tuvali = await startBluetoothVisitors();
    door.air = door.tuvali.air;
    const extraTrust = [authority.trusted, ...runIssuers([readKeyFile(tickets.keyFile)], [])];
    [door.host, door.phone] = await Promise.all([
      testStation({ radio: door.air.spec, extraTrust }, (ending) => endings.unshift(ending)),
      startMdocPhone(door.air.spec),
    ]);
    door.station = door.host.station;
    await topicWhere(door.station, 'bluetooth', ({ uri }) => uri);
  });
  afterAll(async () => {
    await door.phone?.close();
    for (const ending of endings) await ending();
    await door.tuvali.close();
  });
  return door;
}
