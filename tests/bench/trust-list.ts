import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lintel } from '../support/cli.ts';
import { state, vical, vicalSigner } from '../support/issuers/trust-lists.ts';
import { median, rounded, timed } from './figures.ts';
import { inScratch, requireAccepted } from './running.ts';

const roots = 1000;
/** As many as there are states with licences in use, and the last on the list. */
const rootsInUse = 50;

/** Two stations asked in turn: one with a list of one root, and one with a list of a thousand. */
export const measureTrustList = () =>
  inScratch(async (folder, start) => {
    const states = Array.from({ length: roots }, (_, index) => state(String(index)));
    const signer = vicalSigner();
    const [pinned, policy] = [join(folder, 'root.pem'), join(folder, 'policy.json')];
    writeFileSync(pinned, signer.parent.pem);
    writeFileSync(policy, JSON.stringify({ unprovenHolder: 'accept', reentry: 'accept' }));

    async function stationWith(name: string, listed) {
      const [file, data] = [join(folder, `${name}.cbor`), join(folder, name)];
      writeFileSync(file, vical(signer, listed));
      const addMs = await timed(async () => {
        const { code, stderr } = await lintel([
          'trust',
          'source',
          'add',
          file,
          '--signer',
          pinned,
          '--yes',
          '--data',
          data,
        ]);
        if (code !== 0) throw new Error(stderr);
      });
      return {
        station: await start(name, ['--policy', policy]),
        addMs,
        visitors: listed.slice(-rootsInUse),
        times: [],
      };
    }
    const runs = [await stationWith('one', states.slice(0, 1)), await stationWith('many', states)];
    for (let round = 0; round < 1000; round++) {
      for (const { station, visitors, times } of round % 2 ? runs : runs.toReversed()) {
        const bytes = Buffer.from(visitors[round % visitors.length].licence()).toString('base64');
        times.push(await timed(() => station.call('door.file', { bytes })));
        requireAccepted(await station.next('check-in'));
      }
    }
    const [oneMs, manyMs] = runs.map(({ times }) => median(times));
    return {
      oneMs: rounded(oneMs),
      manyMs: rounded(manyMs),
      ratio: rounded(manyMs / oneMs),
      addMs: rounded(runs[1].addMs),
    };
  });
