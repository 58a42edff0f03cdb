import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { LockState, Topics } from '../runtime/topics.ts';

export const pinSchema = z.string().regex(/^\d{4,12}$/, 'A PIN has 4 to 12 digits.');

const freeAttempts = 3;
const longestWaitMs = 15 * 60_000;
const relockMs = 5 * 60_000;

const storedPin = z.object({ salt: z.string(), hash: z.string(), failures: z.number() }).nullable().default(null);
const pinSetting = (folder: DataFolder) => folder.settings.define('pin', storedPin);
const hashPin = (pin: string, salt: string) => scryptSync(pin, salt, 32, { N: 2 ** 15, maxmem: 2 ** 26 });
const waitAfter = (failures: number) =>
  failures < freeAttempts ? 0 : Math.min(5000 * 2 ** (failures - freeAttempts), longestWaitMs);

/** For a lost PIN. Whoever can write the data folder can do this, and the log shows it. */
export function removePin(folder: DataFolder): void {
  folder.logged('pin-removed', {}, () => pinSetting(folder).set(null));
}

export function createLock(folder: DataFolder, topics: Topics) {
  const pin = pinSetting(folder);
  let relock: NodeJS.Timeout | undefined;
  // Monotonic, and counted again from a restart: neither a changed clock nor a reboot shortens the wait.
  let lastFailure = performance.now();
  let unstoredFailures = 0;

  const state = (): LockState => ({ pinSet: pin.get() !== null, locked: pin.get() !== null && !relock });

  function setOpen(open: boolean): void {
    clearTimeout(relock);
    relock = open ? setTimeout(() => setOpen(false), relockMs).unref() : undefined;
    topics.publish('lock', state());
  }

  setOpen(false);
  return {
    state,
    lock: () => setOpen(false),
    /** The operator is still there. */
    touch: () => void relock?.refresh(),
    setPin(digits: string): void {
      const salt = randomBytes(16).toString('base64url');
      const hash = hashPin(pinSchema.parse(digits), salt).toString('base64url');
      folder.logged('pin-set', {}, () => pin.set({ salt, hash, failures: 0 }));
      setOpen(true);
    },
    unlock(digits: string): void {
      const stored = pin.get();
      if (stored) {
        const seconds = Math.ceil(
          (lastFailure + waitAfter(stored.failures + unstoredFailures) - performance.now()) / 1000,
        );
        if (seconds > 0) throw new Problem('pin-wait', `Too many wrong PINs. Try again in ${seconds} seconds.`);
        const right = timingSafeEqual(hashPin(digits, stored.salt), Buffer.from(stored.hash, 'base64url'));
        const failures = right ? 0 : stored.failures + unstoredFailures + 1;
        const isStored = folder.loggedIfPossible(right ? 'unlocked' : 'pin-wrong', () =>
          pin.set({ ...stored, failures }),
        );
        unstoredFailures = isStored ? 0 : failures - stored.failures;
        if (!right) {
          lastFailure = performance.now();
          throw new Problem('pin-wrong', 'That PIN is wrong.');
        }
      }
      setOpen(true);
    },
  };
}
