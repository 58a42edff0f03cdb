import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, Problem } from '../base/problem.ts';
import { databasePath } from './database.ts';

/** The operating system's protection for a secret: Electron's `safeStorage`. */
export interface Keychain {
  /** What it seals may be lost in a power cut until the app has been restarted. */
  needsRestart?: boolean;
  encrypt(secret: string): Promise<Buffer>;
  decrypt(sealed: Buffer): Promise<string>;
}

/** A keychain with the folder's key already taken from it, since it answers slowly and secrets are read at once. */
export interface KeyProtector {
  keychain: Keychain;
  masterKey: Buffer;
}

/** `file`: by the file's permissions, so that either host can read it. `system`: by the user's keychain. */
export type KeyProtection = 'file' | 'system';

export const masterKeyFile = 'station.key';
export const masterKeyLength = 32;

const pathOf = (dataDir: string) => join(dataDir, masterKeyFile);
/** The key under file permissions, kept until a later launch has opened the sealed one. */
const spareOf = (dataDir: string) => `${pathOf(dataDir)}.spare`;

const unusable = (dataDir: string, state: string) =>
  new Problem('storage', `The key file ${pathOf(dataDir)} is ${state}. Put it back as it was, or restore a backup.`);

const inKeychain = () =>
  new Problem(
    'key-locked',
    `This data folder's key is in the desktop app's keychain. In the Lintel desktop app that made it, open Settings and choose "Use file permissions"; or restore a backup here.`,
  );

const keychainRefused = () =>
  new Problem(
    'key-locked',
    "This station's key is in the system's keychain, which did not give it out. Unlock the keychain or allow Lintel to use it, and retry. If the folder comes from another user or computer, restore a backup.",
  );

/** The file is one line: the protection, a colon, and base64. */
const keyLine = (protection: KeyProtection, content: Buffer) => `${protection}:${content.toString('base64')}\n`;

function readKeyFile(dataDir: string): { protection: KeyProtection; content: Buffer } {
  const [, protection, content] = /^(file|system):([\w+/=]+)\s*$/.exec(readFileSync(pathOf(dataDir), 'utf8')) ?? [];
  if (!content) throw unusable(dataDir, 'damaged');
  // A folder that came by way of a USB stick or an archive has lost its permissions.
  if (process.platform !== 'win32' && statSync(pathOf(dataDir)).mode & 0o077) chmodSync(pathOf(dataDir), 0o600);
  return { protection: protection === 'system' ? 'system' : 'file', content: Buffer.from(content, 'base64') };
}

/** Written beside its place and then moved there, so that a power cut leaves no half of a key. */
function writeKeyFile(dataDir: string, line: string, place: (draft: string, path: string) => void): void {
  const draft = `${pathOf(dataDir)}.${process.pid}`;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    writeFileSync(draft, line, { mode: 0o600, flush: true });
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

function hasSecrets(dataDir: string): boolean {
  if (!existsSync(databasePath(dataDir))) return false;
  const db = new Sqlite(databasePath(dataDir), { readonly: true });
  try {
    const hasRow = (query: string) => db.prepare(query).get() !== undefined;
    return hasRow("SELECT 1 FROM sqlite_schema WHERE name = 'secrets'") && hasRow('SELECT 1 FROM secrets');
  } finally {
    db.close();
  }
}

/** A new key in place of a lost one would open nothing, and hide what went wrong. */
function needsKey(dataDir: string): boolean {
  if (existsSync(pathOf(dataDir))) return false;
  if (hasSecrets(dataDir) && !existsSync(pathOf(dataDir))) throw unusable(dataDir, 'missing');
  return true;
}

async function sealedLine(key: Buffer, keychain: Keychain): Promise<string> {
  const sealed = await keychain.encrypt(key.toString('base64'));
  if ((await keychain.decrypt(sealed)) !== key.toString('base64')) {
    throw new Problem('key-locked', "The system's keychain did not give back what it was given. Nothing was changed.");
  }
  return keyLine('system', sealed);
}

export async function storeMasterKey(dataDir: string, key: Buffer, keychain?: Keychain): Promise<void> {
  const line = keychain ? await sealedLine(key, keychain) : keyLine('file', key);
  if (keychain?.needsRestart)
    writeKeyFile(dataDir, keyLine('file', key), (draft) => renameSync(draft, spareOf(dataDir)));
  writeKeyFile(dataDir, line, renameSync);
}

export function loadMasterKey(dataDir: string, protector?: KeyProtector): Buffer {
  if (protector) return protector.masterKey;
  if (needsKey(dataDir)) writeKeyFile(dataDir, keyLine('file', randomBytes(masterKeyLength)), placeOnce);
  const { protection, content } = readKeyFile(dataDir);
  if (protection === 'system') throw inKeychain();
  if (content.length !== masterKeyLength) throw unusable(dataDir, 'damaged');
  return content;
}

/** A new key is kept in a file, so that no keychain can refuse a first start. The operator may move it there later. */
export async function openKeyProtector(dataDir: string, keychain: Keychain): Promise<KeyProtector> {
  let masterKey: Buffer | undefined;
  if (keyProtectionOf(dataDir) === 'system') {
    const opened = await keychain.decrypt(readKeyFile(dataDir).content).catch(() => undefined);
    if (opened !== undefined) masterKey = Buffer.from(opened, 'base64');
    else if (existsSync(spareOf(dataDir))) renameSync(spareOf(dataDir), pathOf(dataDir));
    else throw keychainRefused();
  }
  masterKey ??= loadMasterKey(dataDir);
  rmSync(spareOf(dataDir), { force: true });
  return { keychain, masterKey };
}

export const keyProtectionOf = (dataDir: string): KeyProtection =>
  existsSync(pathOf(dataDir)) ? readKeyFile(dataDir).protection : 'file';
