import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { WalletError } from './errors.ts';

/** Where a wallet keeps its keys and cards. What `write` is given must never be stored in the clear. */
export interface Vault {
  read(): Buffer | undefined;
  write(content: Buffer): void;
}

export function memoryVault(): Vault {
  let kept: Buffer | undefined;
  return {
    read: () => kept,
    write(content) {
      kept = content;
    },
  };
}

const bytes = z.base64().transform((text) => Buffer.from(text, 'base64'));
const fileSchema = z.object({ lintelWallet: z.literal(1), salt: bytes, iv: bytes, tag: bytes, content: bytes });

// Part of format 1. One of OWASP's equivalent settings for scrypt.
const cost = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };

/** One file, encrypted with AES-256-GCM under a key that scrypt derives from the passphrase. */
export function fileVault(path: string, passphrase: string): Vault {
  if (!passphrase) throw new WalletError('WrongPassphrase', 'A wallet needs a passphrase.');
  let derived: { salt: Buffer; key: Buffer } | undefined;
  function derive(salt: Buffer) {
    if (!derived?.salt.equals(salt)) derived = { salt, key: scryptSync(passphrase.normalize('NFKC'), salt, 32, cost) };
    return derived;
  }

  function readFile() {
    const text = readFileSync(path, 'utf8');
    try {
      return fileSchema.parse(JSON.parse(text));
    } catch {
      throw new WalletError('DamagedWallet', `${path} is damaged, is not a wallet, or was written by a newer Lintel.`);
    }
  }

  return {
    read() {
      if (!existsSync(path)) return undefined;
      const { salt, iv, tag, content } = readFile();
      try {
        const decipher = createDecipheriv('aes-256-gcm', derive(salt).key, iv, { authTagLength: 16 }).setAuthTag(tag);
        return Buffer.concat([decipher.update(content), decipher.final()]);
      } catch {
        throw new WalletError('WrongPassphrase', `The passphrase does not open ${path}, or the file was altered.`);
      }
    },
    write(plain) {
      const { salt, key } = derived ?? derive(randomBytes(16));
      const iv = randomBytes(12);
      const cipher = createCipheriv('aes-256-gcm', key, iv);
      const content = Buffer.concat([cipher.update(plain), cipher.final()]);
      const parts = Object.entries({ salt, iv, tag: cipher.getAuthTag(), content });
      const file = {
        lintelWallet: 1,
        ...Object.fromEntries(parts.map(([name, part]) => [name, part.toString('base64')])),
      };
      // Renamed into place, so that a crash leaves the old wallet and not half of the new one.
      const draft = `${path}.${process.pid}.tmp`;
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      writeFileSync(draft, JSON.stringify(file), { mode: 0o600, flush: true });
      renameSync(draft, path);
    },
  };
}
