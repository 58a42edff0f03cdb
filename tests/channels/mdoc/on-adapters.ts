// One check-in in each mode between two adapters of this computer, by default the kernel's hci0 and hci1:
//   npm run test:adapters -- [DOOR_RADIO] [PHONE_RADIO]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { startStation } from '../../../src/station/station.ts';
import { topicWhere } from '../../support/bluetooth.ts';
import { licensingAuthority, startMdocPhone } from '../../support/mdoc.ts';

const [radio = 'hci:0', phoneRadio = 'hci:1'] = process.argv.slice(2);
const authority = licensingAuthority();
const dataDir = mkdtempSync(join(tmpdir(), 'lintel-adapters-'));
const policy = parsePolicy({ minimumAge: 18, show: ['face'] });
const phone = await startMdocPhone(phoneRadio);
const station = await startStation({
  dataDir,
  host: '127.0.0.1',
  port: 0,
  radio,
  policy,
  extraTrust: [authority.trusted],
});

async function tuvaliIsOnAir() {
  const { problem } = await topicWhere(
    station,
    'bluetooth',
    (state) => state.uri ?? state.problem?.code === 'no-adapter',
  );
  assert.equal(problem?.message, undefined);
}

try {
  for (const mode of ['peripheral-server', 'central-client']) {
    await tuvaliIsOnAir();
    const visit = await phone.present(authority.issue(), { mode });
    const { verdict } = await station.channels.mdoc.takeCode(visit.code);
    assert.deepEqual([verdict.decision, verdict.holder, verdict.reasons], ['accept', 'subject', []]);
    const { mtu, farewell } = await visit.done;
    console.log(`${mode}: accepted at MTU ${mtu}, and ended with ${farewell}`);
  }
  await tuvaliIsOnAir();
} finally {
  await Promise.all([phone.close(), station.close()]);
  rmSync(dataDir, { recursive: true });
}
