import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serviceSocket } from '../../../src/radio/locate.ts';
import { openDataFolder } from '../../../src/runtime/data-folder.ts';
import { examine } from '../../../src/station/doctor.ts';
import { clockHealth } from '../../../src/station/health.ts';
import { readKeyFile } from '../../../src/trust/key-file.ts';
import { runIssuers } from '../../../src/trust/run-material.ts';
import { startBluetoothVisitors, topicWhere } from '../../support/bluetooth.ts';
import { launcher, lintel } from '../../support/cli.ts';
import { scratchFolder, testStation } from '../../support/station.ts';
import { connectAsShippedApp, stranger } from '../../contacts/support.ts';
import { jwtIssuer } from './support.ts';

const issuer = jwtIssuer();
const extraTrust = runIssuers([readKeyFile(issuer.keyFile)], []);
let visitors;

beforeAll(async () => void (visitors = await startBluetoothVisitors()));
afterAll(() => visitors.close());

test('with two adapters, Vailix pairs and the door takes credentials at the same time', async () => {
  const { spec } = visitors.air;
  const { station, events } = await testStation({ radio: `${spec},${spec}`, vailix: true, extraTrust });
  const { displayName, sharesAdapter } = await topicWhere(station, 'vailix', ({ discovery }) => discovery === 'on');
  const app = await connectAsShippedApp(visitors.phone, displayName);
  expect([sharesAdapter, await visitors.checkIn(station, await issuer.sign())]).toEqual([false, 'accepted']);
  await app.pair(stranger());
  await topicWhere(station, 'vailix', ({ contacts }) => contacts === 1);
  expect(events.filter(({ event }) => event === 'paired')).toHaveLength(1);
});

test('without its adapter the door names the cause and goes on, and takes Bluetooth when `lintel radio` starts', async () => {
  const socket = join(scratchFolder(), 'hci.sock');
  const { station, call, close } = await testStation({ radio: `socket:${socket}`, extraTrust });
  const credential = await issuer.sign();
  expect(station.topics.latest.bluetooth.problem).toMatchObject({
    code: 'no-adapter',
    remedy: expect.stringContaining('Plug in'),
  });
  await call('door.scan', { bytes: btoa(credential) });
  expect(station.topics.latest.door.result.decision).toBe('accept');

  const service = spawn(process.execPath, [
    launcher,
    'radio',
    '--json',
    '--radio',
    visitors.air.spec,
    '--socket',
    socket,
  ]);
  onTestFinished(() => void service.kill());
  expect(JSON.parse((await once(service.stdout, 'data'))[0])).toEqual({
    event: 'ready',
    radio: visitors.air.spec,
    socket,
  });
  expect(await visitors.checkIn(station, credential)).toBe('accepted');
  expect((await examine(station.dataDir, `socket:${socket}`))[0]).toMatchObject({
    tone: 'neutral',
    code: 'adapter-busy',
  });

  await close();
  service.kill();
  expect([await once(service, 'exit'), existsSync(socket)]).toEqual([[0, null], false]);
});

test('the adapter and the name are changed while the station runs, and logged', async () => {
  const dataDir = scratchFolder();
  const folder = openDataFolder({ dataDir });
  folder.db.prepare('INSERT INTO settings VALUES (?, ?)').run('bluetooth', '{"radio":"off","name":"LINTEL"}');
  folder.close();
  const { station, call, entries } = await testStation({ dataDir, radio: undefined });
  expect(station.topics.latest.bluetooth.problem.code).toBe('radio-off');
  await expect(call('bluetooth.configure', { radio: 'dongle', name: 'A' })).rejects.toThrow('is not a radio');
  await call('bluetooth.configure', { radio: ` ${visitors.air.spec} `, name: 'GATE_2' });
  expect(await visitors.scan(station)).toMatch(/^OPENID4VP:\/\/connect\?name=GATE_2&key=[0-9a-f]{64}$/);
  expect(entries().at(-1)).toMatchObject({ action: 'bluetooth-changed', details: { name: 'GATE_2' } });
});

test('lintel doctor passes a good setup, and creates nothing', async () => {
  const dataDir = join(scratchFolder(), 'new');
  const result = await lintel(['doctor', '--json', '--data', dataDir, '--radio', visitors.air.spec]);
  const tones = Object.fromEntries(result.json().checks.map(({ check, tone }) => [check, tone]));
  expect(tones).toMatchObject({ bluetooth: 'good', clock: 'good', 'data-folder': 'good' });
  expect([result.code, existsSync(dataDir)]).toEqual([0, false]);
});

test('lintel doctor gives the cause and the remedy of a missing adapter and of a clock that went back', async () => {
  const dataDir = scratchFolder();
  const folder = openDataFolder({ dataDir, clock: () => new Date(Date.now() + 86_400_000) });
  folder.log.append({ kind: 'system', action: 'started' });
  folder.close();
  const { code, stdout } = await lintel(['doctor', '--data', dataDir, '--radio', `uart:${join(dataDir, 'absent')}`]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL +Bluetooth: No Bluetooth adapter was found.\n.*absent.\n +Plug in/);
  expect(stdout).toMatch(/FAIL +Clock: .*before the log’s last entry.*\n +Set the date/);
  expect(clockHealth(new Date(0), undefined).tone).toBe('bad');
});

test('the doctor finds a damaged database, and a path that cannot be a folder', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/lintel.db'), 'not a database'.repeat(100));
  const finding = async (path) =>
    (await examine(join(folder, path), 'off')).find(({ check }) => check === 'data-folder');
  expect(await finding('data')).toMatchObject({ tone: 'bad', message: expect.stringContaining('damaged') });
  expect(await finding('data/lintel.db/x')).toMatchObject({
    tone: 'bad',
    message: expect.stringContaining('names a file'),
  });
});

test('the systemd unit listens where the station looks, with two capabilities and no root', () => {
  const unit = readFileSync(join(import.meta.dirname, '../../../resources/systemd/lintel-radio@.service'), 'utf8');
  expect(unit.replaceAll('%i', '3').split('\n')).toEqual(
    expect.arrayContaining([
      `ExecStart=/usr/bin/lintel radio --radio hci:3 --socket ${serviceSocket(3)}`,
      'RuntimeDirectory=lintel-radio-3',
      'CapabilityBoundingSet=CAP_NET_ADMIN CAP_NET_RAW',
      'DynamicUser=yes',
    ]),
  );
});
