import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { newKey } from '../support/issuers/keys.ts';
import { signLinked, ticket, townContext } from '../support/issuers/linked-data.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { checkInOnline } from '../support/online.ts';
import { codeFor, footprintOf, inScratch, issuerKey, requireAccepted, scan } from './running.ts';

const checkIns = Number(process.env.CHECK_INS ?? 20_000);
const turns = ['qr', 'online', 'qr', 'online', 'bluetooth'];

/** One station, a different credential each time, and a door screen listening. Its footprint after each tenth. */
export const measureSoak = () =>
  inScratch(async (folder, start) => {
    const phones = await startBluetoothVisitors();
    const [context, policy] = [join(folder, 'context.json'), join(folder, 'policy.json')];
    writeFileSync(context, JSON.stringify(townContext.document));
    writeFileSync(policy, JSON.stringify({ reentry: 'reject' }));
    const station = await start('data', [
      '--radio',
      phones.air.spec,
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
    const visit = {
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
      return samples;
    } finally {
      await station.stop();
      await phones.close();
    }
  });
