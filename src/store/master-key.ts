import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The operating system's protection for a secret: Electron's `safeStorage`. */
export interface KeyProtector {
  protect(secret: string): Buffer;
  unprotect(sealed: Buffer): string;
}

export function loadMasterKey(dataDir: string, _protector?: KeyProtector): Buffer {
  const path = join(dataDir, 'station.key');
  if (!existsSync(path)) writeFileSync(path, randomBytes(32), { mode: 0o600, flag: 'wx', flush: true });
  return readFileSync(path);
}
