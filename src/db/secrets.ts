import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { transact, type Database } from './database.ts';
import { loadMasterKey, type KeyProtector } from './master-key.ts';

export interface Secrets {
  /** Encrypts a value that is stored elsewhere. `label` is authenticated, so that one cannot stand in for another. */
  seal: (label: string, value: Uint8Array) => Buffer;
  unseal: (label: string, sealed: Uint8Array) => Buffer;
  get(name: string): Buffer | undefined;
  set(name: string, value: Buffer): Buffer;
  /** By default a new secret is 32 random bytes. */
  getOrCreate(name: string, create?: () => Buffer): Buffer;
  remove(name: string): void;
}

/** Values encrypted under the folder's master key, which is read only when one is needed. */
export function openSecrets(db: Database, dataDir: string, protector?: KeyProtector): Secrets {
  const read = db.prepare<[string], Buffer>('SELECT sealed FROM secrets WHERE name = ?').pluck();
  let masterKey: Buffer | undefined;
  const key = () => (masterKey ??= loadMasterKey(dataDir, protector));

  function seal(label: string, value: Uint8Array): Buffer {
    const iv = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', key(), iv).setAAD(Buffer.from(label));
    return Buffer.concat([iv, cipher.update(value), cipher.final(), cipher.getAuthTag()]);
  }

  function unseal(label: string, sealed: Uint8Array): Buffer {
    const decipher = createDecipheriv('aes-256-gcm', key(), sealed.subarray(0, 12), { authTagLength: 16 });
    decipher.setAAD(Buffer.from(label)).setAuthTag(sealed.subarray(-16));
    return Buffer.concat([decipher.update(sealed.subarray(12, -16)), decipher.final()]);
  }

  function get(name: string): Buffer | undefined {
    const sealed = read.get(name);
    return sealed && unseal(name, sealed);
  }

  function set(name: string, value: Buffer): Buffer {
    db.prepare('INSERT OR REPLACE INTO secrets (name, sealed) VALUES (?, ?)').run(name, seal(name, value));
    return value;
  }

  return {
    seal,
    unseal,
    get,
    set,
    getOrCreate: (name: string, create: () => Buffer = () => randomBytes(32)) =>
      get(name) ?? transact(db, () => get(name) ?? set(name, create())),
    remove(name: string): void {
      db.prepare('DELETE FROM secrets WHERE name = ?').run(name);
    },
  };
}
