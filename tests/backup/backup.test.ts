import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { backUp, restoreBackup } from '../../src/backup/backup.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { lockDataFolder } from '../../src/db/instance-lock.ts';
import { loadMasterKey, openKeyProtector, storeMasterKey } from '../../src/db/master-key.ts';
import { collect, testLog } from '../support/log.ts';
import { scratchFolder } from '../support/station.ts';

const passphrase = 'crème brûlée at nine';

async function backedUp() {
  const folder = testLog(20);
  const path = join(scratchFolder(), 'door.lintel-backup');
  writeFileSync(path, await collect(backUp(folder, passphrase)));
  return { folder, path };
}

function usedFolder() {
  const dataDir = scratchFolder();
  const folder = openDataFolder({ dataDir });
  const { fingerprint } = folder.stationKey();
  folder.close();
  return { dataDir, fingerprint };
}

function fingerprintIn(dataDir: string) {
  const folder = openDataFolder({ dataDir });
  onTestFinished(() => folder.close());
  return folder.stationKey().fingerprint;
}

describe('a backup', () => {
  it('brings back the log and the keys, and sets aside what was there', async () => {
    const { folder, path } = await backedUp();
    expect(readFileSync(path, 'latin1')).not.toContain('town.example');
    const target = usedFolder();
    const restored = await restoreBackup(path, passphrase.normalize('NFD'), target.dataDir);
    expect(restored).toMatchObject({ stationId: folder.stationId, chain: { intact: true, entries: 21 } });
    expect(fingerprintIn(target.dataDir)).toBe(folder.stationKey().fingerprint);
    expect(fingerprintIn(restored.replaced!)).toBe(target.fingerprint);
    expect(readdirSync(folder.dataDir).join()).not.toContain('in-progress');
  });

  it('changes nothing when the passphrase is wrong, the file is damaged or the station runs', async () => {
    const { path } = await backedUp();
    const { dataDir, fingerprint } = usedFolder();
    const good = readFileSync(path);
    await expect(restoreBackup(path, 'another passphrase', dataDir)).rejects.toThrow('passphrase is wrong');
    const unlock = lockDataFolder(dataDir);
    await expect(restoreBackup(path, passphrase, dataDir)).rejects.toThrow('already running');
    unlock();
    for (const [content, message] of [
      [good.with(5000, good[5000] ^ 1), 'damaged'],
      [good.subarray(0, -100), 'damaged'],
      [good.subarray(0, 120), 'damaged'],
      ['name,ticket\n', 'not a Lintel backup'],
      ['{"format":"lintel-backup","version":2,"salt":"","iv":""}\n', 'newer Lintel'],
    ] as const) {
      writeFileSync(path, content);
      await expect(restoreBackup(path, passphrase, dataDir)).rejects.toThrow(message);
    }
    expect(readdirSync(dataDir).sort()).toEqual(['lintel.db', 'station.key', 'station.lock']);
    expect(fingerprintIn(dataDir)).toBe(fingerprint);
  });
});

describe('the master key', () => {
  const keychainOf = (user: string) => ({
    encrypt: async (secret: string) => Buffer.from(user + secret).reverse(),
    async decrypt(sealed: Buffer) {
      const text = String(Buffer.from(sealed).reverse());
      if (!text.startsWith(user)) throw new Error('Decryption failed');
      return text.slice(user.length);
    },
  });

  it('made in the desktop app says elsewhere how to move it, and moves', async () => {
    const dataDir = scratchFolder();
    const { masterKey } = await openKeyProtector(dataDir, keychainOf('ana'));
    await storeMasterKey(dataDir, masterKey, keychainOf('ana'));
    expect(readFileSync(join(dataDir, 'station.key'), 'utf8')).not.toContain(masterKey.toString('base64'));
    expect((await openKeyProtector(dataDir, keychainOf('ana'))).masterKey).toEqual(masterKey);
    expect(() => loadMasterKey(dataDir)).toThrow('Use file permissions');
    await expect(openKeyProtector(dataDir, keychainOf('ben'))).rejects.toThrow('Unlock the keychain');
    await storeMasterKey(dataDir, masterKey);
    expect(loadMasterKey(dataDir)).toEqual(masterKey);
  });

  it('made by the command line opens in both hosts, and only for its owner', async () => {
    const dataDir = scratchFolder();
    const key = loadMasterKey(dataDir);
    chmodSync(join(dataDir, 'station.key'), 0o644);
    expect((await openKeyProtector(dataDir, keychainOf('ana'))).masterKey).toEqual(key);
    expect(loadMasterKey(dataDir)).toEqual(key);
    expect(statSync(join(dataDir, 'station.key')).mode & 0o777).toBe(0o600);
  });

  it('is not replaced when it is lost', () => {
    const { dataDir } = usedFolder();
    rmSync(join(dataDir, 'station.key'));
    expect(() => fingerprintIn(dataDir)).toThrow('station.key is missing');
    expect(existsSync(join(dataDir, 'station.key'))).toBe(false);
  });
});
