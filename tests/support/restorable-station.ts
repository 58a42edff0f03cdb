import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { backUp, restoreBackup } from '../../src/backup/backup.ts';
import { collect } from './log.ts';
import { samplePerson } from './passes.ts';
import { scratchFolder, testStation } from './station.ts';

const passphrase = 'a long passphrase';
let people = 0;

/** A whole station that a test can back up, stop and restore. `station` is the one that runs at the moment. */
export async function restorableStation(options = {}) {
  let dataDir = scratchFolder();
  const start = () => testStation({ ...options, dataDir }, () => undefined);
  let host = await start();
  onTestFinished(() => host.close());

  const self = {
    get station() {
      return host.station;
    },
    get dataDir() {
      return dataDir;
    },
    async issue(fullName = samplePerson.fullName) {
      const { service } = host.station.passes;
      return service.issue(service.types.get(), { ...samplePerson, fullName, id: `R-${++people}` });
    },
    revoke: (...passes) => host.station.passes.service.revoke(passes.map(({ id }) => id)),
    checkIn: (text: string) =>
      host.station.door.checkIn({ channel: 'qr', presented: { kind: 'code', bytes: Buffer.from(text) } }),
    /** `accept`, or the code of the gravest reason. */
    async scan(pass) {
      const { verdict } = await self.checkIn(pass.codes[0].text);
      return verdict.decision === 'accept' ? 'accept' : verdict.reasons[0].code;
    },
    pack: () => ({ text: host.station.packs.create(), fingerprint: host.station.stationKey().fingerprint }),
    take: ({ text, fingerprint }) => host.station.packs.import(text, fingerprint),
    async backUp() {
      const path = join(scratchFolder(), 'door.lintel-backup');
      writeFileSync(path, await collect(backUp(host.station, passphrase)));
      return path;
    },
    /** `meanwhile` runs while the station is stopped. */
    async restore(backup: string, { newLaptop = false, meanwhile = () => undefined as unknown } = {}) {
      await host.close();
      if (newLaptop) dataDir = scratchFolder();
      meanwhile();
      const restored = await restoreBackup(backup, passphrase, dataDir);
      host = await start();
      return restored;
    },
  };
  return self;
}
