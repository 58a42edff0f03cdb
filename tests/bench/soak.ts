import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { newKey } from '../support/issuers/keys.ts';
import { signLinked, ticket, townContext } from '../support/issuers/linked-data.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { licensingAuthority, startMdocPhone } from '../support/mdoc.ts';
import { checkInOnline } from '../support/online.ts';
import { codeFor, footprintOf, inScratch, issuerKey, requireAccepted, scan } from './running.ts';

const checkIns = Number(process.env.CHECK_INS ?? 20_000);
const turns = ['qr', 'online', 'member', 'bluetooth', 'online', 'qr', 'member', 'online', 'mdoc', 'bluetooth'];
const rules = { reentry: 'reject', reentryAfterExit: true, capacity: 1_000_000 };
const memberCount = Math.ceil(checkIns / 100);
const mdocModes = ['peripheral-server', 'central-client'];

/** Holders of the venue's own passes. Each visit lets one in, who has left first if they have come before. */
async function membersOf(station) {
  const { call } = station;
  const rows = Array.from({ length: memberCount }, (_, at) => `M-${at},Member ${at}`);
  await call('passes.issueMany', { bytes: Buffer.from(['id,name', ...rows].join('\n')).toString('base64') });
  const find = async (at: number) => (await call('door.findPeople', { search: `M-${at}` })).people[0].id;
  const codes = [];
  while (codes.length < memberCount)
    codes.push((await call('passes.get', { id: await find(codes.length) })).codes[0].text);

  async function scanOut(at: number) {
    await call('door.setDirection', { direction: 'out' });
    await scan(station, codes[at]);
    await call('door.setDirection', { direction: 'in' });
  }
  const byName = (operation: string) => async (at: number) => call(operation, { id: await find(at) });
  const exits = [scanOut, byName('door.checkOutPerson'), byName('door.undoPerson')];
  const entries = [(at: number) => scan(station, codes[at]), byName('door.checkInPerson')];

  let visits = 0;
  return {
    returns: () => Math.max(0, visits - memberCount),
    async visit() {
      const [at, round] = [visits % memberCount, Math.floor(visits++ / memberCount)];
      if (round > 0) await exits[(at + round) % exits.length](at);
      await entries[(at + round) % entries.length](at);
    },
  };
}

/** One station, members who come and go, a different credential for all others, and a door screen listening. Its footprint after each tenth. */
export const measureSoak = () =>
  inScratch(async (folder, start) => {
    const phones = await startBluetoothVisitors();
    const [mdocPhone, licensing] = [await startMdocPhone(phones.air.spec), licensingAuthority()];
    const [context, policy, root] = ['context.json', 'policy.json', 'root.pem'].map((name) => join(folder, name));
    writeFileSync(root, licensing.pem);
    writeFileSync(context, JSON.stringify(townContext.document));
    writeFileSync(policy, JSON.stringify(rules));
    const station = await start('data', [
      '--radio',
      phones.air.spec,
      '--key',
      root,
      '--policy',
      policy,
      '--document',
      `${townContext.url}=${context}`,
    ]);
    const { origin, hash } = new URL(station.consoleUrl);
    const screen = await fetch(`${origin}/api/events`, { headers: { authorization: `Bearer ${hash.split('=')[1]}` } });
    screen.body.pipeTo(new WritableStream()).catch(() => {});

    const unused = {};
    let decided = 0;
    async function readUntil(done) {
      while (!done()) {
        const line = JSON.parse((await station.lines.next()).value);
        if (line.event === 'invitation') unused[line.channel] = line.uri;
        if (line.event === 'check-in') requireAccepted(line, decided++);
      }
    }
    async function invitation(channel) {
      await readUntil(() => unused[channel]);
      const uri = unused[channel];
      unused[channel] = undefined;
      return uri;
    }
    const holder = newKey('ES256');
    const members = await membersOf(station);
    let licences = 0;
    const visit = {
      member: members.visit,
      async mdoc() {
        // Tuvali's code ends when its adapter is borrowed.
        await invitation('bluetooth');
        const card = licensing.issue({ elements: { document_number: `D-${++licences}` } });
        const { code, done } = await mdocPhone.present(card, { mode: mdocModes[licences % 2] });
        await Promise.all([scan(station, code), done]);
      },
      qr: () => scan(station, codeFor()),
      online: async () =>
        checkInOnline(await invitation('online'), (request) =>
          bindSdJwt(signSdJwt(issuerKey, { holder }), holder, request),
        ),
      bluetooth: async () =>
        phones.share(
          await invitation('bluetooth'),
          await signLinked(ticket({ id: `urn:uuid:${randomUUID()}` }), issuerKey),
        ),
    };

    const { pid } = station.child;
    const radioMegabytes = () =>
      footprintOf(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ')[0])).megabytes;
    const samples = [];
    try {
      for (let count = 1; count <= checkIns; count++) {
        await visit[turns[count % turns.length]]();
        await readUntil(() => decided === count);
        if (count % (checkIns / 10) === 0)
          samples.push({ checkIns: count, ...footprintOf(pid), radioMegabytes: radioMegabytes() });
      }
      const { inside } = await station.call('people.list');
      if (inside !== checkIns - members.returns()) throw new Error(`The head count is wrong: ${inside}.`);
      return samples;
    } finally {
      await station.stop();
      await mdocPhone.close();
      await phones.close();
    }
  });
