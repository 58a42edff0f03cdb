// A backup is one line of JSON, then the master key and the database under AES-256-GCM, then the tag.
import { createCipheriv, createDecipheriv, randomBytes, scrypt } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdtemp, open, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import type { OnProgress } from '../audit/read.ts';
import type { Database } from '../db/database.ts';
import { masterKeyLength } from '../db/master-key.ts';

export const passphraseSchema = z.string().trim().min(10, 'A passphrase has at least 10 characters.').max(500);

const backupFormat = { format: 'lintel-backup', version: 1 } as const;
const headerSchema = z.object({
  format: z.literal(backupFormat.format),
  version: z.int(),
  salt: z.string(),
  iv: z.string(),
});
const tagLength = 16;
const pagesPerStep = 256;

/** The cost is OWASP's for 32 MiB of memory. Systems differ in accents, and shells add spaces. */
const deriveKey = (passphrase: string, salt: string) =>
  new Promise<Buffer>((resolve, reject) => {
    scrypt(passphrase.normalize('NFKC').trim(), salt, 32, { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });

async function snapshot(db: Database, path: string): Promise<void> {
  let remaining = Infinity;
  await db.backup(path, {
    progress({ remainingPages, totalPages }) {
      // A write by another process starts the copy again, which at a busy door would never end.
      const restarted = remainingPages >= remaining;
      remaining = remainingPages;
      return restarted ? totalPages * 2 : pagesPerStep;
    },
  });
}

/** Works while the station runs. The passing copy stays in the data folder, under that folder's permissions. */
export async function* createBackup(
  source: { db: Database; dataDir: string; masterKey: Buffer },
  passphrase: string,
  onProgress?: OnProgress,
): AsyncGenerator<Uint8Array> {
  const scratch = await mkdtemp(join(source.dataDir, 'backup-in-progress-'));
  try {
    const copy = join(scratch, 'lintel.db');
    await snapshot(source.db, copy);
    const [salt, iv] = [randomBytes(16).toString('base64url'), randomBytes(12).toString('base64url')];
    const header = Buffer.from(`${JSON.stringify({ ...backupFormat, salt, iv })}\n`);
    const key = await deriveKey(passphrase, salt);
    const cipher = createCipheriv('aes-256-gcm', key, Buffer.from(iv, 'base64url')).setAAD(header);
    yield Buffer.concat([header, cipher.update(source.masterKey)]);
    const { size } = await stat(copy);
    const stream = createReadStream(copy);
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      yield cipher.update(chunk);
      onProgress?.(stream.bytesRead, size);
    }
    yield Buffer.concat([cipher.final(), cipher.getAuthTag()]);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function readHeader(line: Buffer) {
  let header;
  try {
    header = headerSchema.parse(JSON.parse(line.toString()));
  } catch {
    throw new Problem('bad-input', 'This file is not a Lintel backup.');
  }
  if (header.version > backupFormat.version) {
    throw new Problem('newer-data', 'This backup was written by a newer Lintel. Update Lintel. Nothing was changed.');
  }
  return header;
}

const unreadable = () =>
  new Problem('wrong-passphrase', 'The passphrase is wrong, or the backup is damaged. Nothing was changed.');

/** Writes the database to `target` and returns the master key. If it throws, `target` holds nothing to be trusted. */
export async function unpackBackup(path: string, passphrase: string, target: string): Promise<Buffer> {
  await using file = await open(path);
  const { size } = await file.stat();
  const readAt = async (position: number, length: number) =>
    (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
  const start = await readAt(0, 1024);
  const line = start.subarray(0, start.indexOf('\n') + 1);
  const { salt, iv } = readHeader(line);
  const [first, end] = [line.length + masterKeyLength, size - tagLength];
  if (first >= end || !iv) throw unreadable();

  const key = await deriveKey(passphrase, salt);
  const decipher = createDecipheriv('aes-256-gcm', key, Buffer.from(iv, 'base64url'), { authTagLength: tagLength });
  decipher.setAAD(line).setAuthTag(await readAt(end, tagLength));
  const masterKey = decipher.update(await readAt(line.length, masterKeyLength));
  await using out = await open(target, 'wx', 0o600);
  for (let at = first; at < end; at += 2 ** 20)
    await out.writeFile(decipher.update(await readAt(at, Math.min(2 ** 20, end - at))));
  try {
    decipher.final();
  } catch {
    throw unreadable();
  }
  await out.sync();
  return masterKey;
}
