import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, linkSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, Problem } from '../encoding/problem.ts';

/** The operating system's protection for a secret: Electron's `safeStorage`. */
export interface KeyProtector {
  protect(secret: string): Buffer;
  unprotect(sealed: Buffer): string;
}

/** `file`: by the file's permissions, so that either host can read it. `system`: by the user's keychain. */
export type KeyProtection = 'file' | 'system';

export const masterKeyFile = 'station.key';
export const masterKeyLength = 32;

const pathOf = (dataDir: string) => join(dataDir, masterKeyFile);

/** The file is one line: the protection, a colon, and base64. */
function encode(key: Buffer, protector: KeyProtector | undefined): string {
  if (!protector) return `file:${key.toString('base64')}\n`;
  const sealed = protector.protect(key.toString('base64'));
  if (protector.unprotect(sealed) !== key.toString('base64')) {
    throw new Problem('key-locked', "The system's keychain did not give back what it was given. Nothing was changed.");
  }
  return `system:${sealed.toString('base64')}\n`;
}

function readKeyFile(dataDir: string): { protection: KeyProtection; content: Buffer } {
  const [, protection, content] = /^(file|system):([\w+/=]+)\s*$/.exec(readFileSync(pathOf(dataDir), 'utf8')) ?? [];
  if (!content) throw damaged(dataDir);
  return { protection: protection === 'system' ? 'system' : 'file', content: Buffer.from(content, 'base64') };
}

const damaged = (dataDir: string) => new Problem('storage', `The key file ${pathOf(dataDir)} is damaged. Restore a backup.`);

const howToMove =
  'In the Lintel desktop app that made it, open Settings and choose "Use file permissions"; or restore a backup here.';

function unprotect(sealed: Buffer, protector: KeyProtector | undefined): Buffer {
  if (!protector) throw new Problem('key-locked', `This data folder's key is in the desktop app's keychain. ${howToMove}`);
  try {
    return Buffer.from(protector.unprotect(sealed), 'base64');
  } catch {
    throw new Problem(
      'key-locked',
      `This data folder's key is in a keychain that is locked, or is another user's or computer's. ${howToMove}`,
    );
  }
}

/** Written beside its place and then moved there, so that a power cut leaves no half of a key. */
function writeKeyFile(dataDir: string, text: string, place: (draft: string, path: string) => void): void {
  const draft = `${pathOf(dataDir)}.${process.pid}`;
  try {
    writeFileSync(draft, text, { mode: 0o600, flush: true });
    place(draft, pathOf(dataDir));
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A link fails where another process was first. FAT has no links, and gets the plain move. */
function placeOnce(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST' && !existsSync(path)) renameSync(draft, path);
  }
}

export function storeMasterKey(dataDir: string, key: Buffer, protector?: KeyProtector): void {
  writeKeyFile(dataDir, encode(key, protector), renameSync);
}

/** A new key gets the best protection at hand, and keeps it until the operator changes that. */
export function loadMasterKey(dataDir: string, protector?: KeyProtector, inUse = false): Buffer {
  if (!existsSync(pathOf(dataDir))) {
    if (inUse) {
      throw new Problem('storage', `The key file ${pathOf(dataDir)} is missing. Put it back, or restore a backup.`);
    }
    writeKeyFile(dataDir, encode(randomBytes(masterKeyLength), protector), placeOnce);
  }
  const { protection, content } = readKeyFile(dataDir);
  // A folder that came by way of a USB stick or an archive has lost its permissions.
  if (statSync(pathOf(dataDir)).mode & 0o077) chmodSync(pathOf(dataDir), 0o600);
  const key = protection === 'system' ? unprotect(content, protector) : content;
  if (key.length !== masterKeyLength) throw damaged(dataDir);
  return key;
}

export const keyProtectionOf = (dataDir: string): KeyProtection | undefined =>
  existsSync(pathOf(dataDir)) ? readKeyFile(dataDir).protection : undefined;
