import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import { base32crockford } from '@scure/base';
import { z } from 'zod';
import { normalizeCrockford } from '../base/crockford.ts';
import { Problem } from '../base/problem.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { LockState, Topics } from '../runtime/topics.ts';

export const pinSchema = z.string().regex(/^\d{4,12}$/, 'A PIN has 4 to 12 digits.');

const freeAttempts = 3;
const longestWaitMs = 15 * 60_000;
const relockMs = 5 * 60_000;

const storedPin = z
  .object({ salt: z.string(), hash: z.string(), recovery: z.string().optional(), failures: z.number() })
  .nullable()
  .default(null);
export const pinSetting = (folder: DataFolder) => folder.settings.define('pin', storedPin);
const hashPin = (pin: string, salt: string) => scryptSync(pin, salt, 32, { N: 2 ** 15, maxmem: 2 ** 26 });
const waitAfter = (failures: number) =>
  failures < freeAttempts ? 0 : Math.min(5000 * 2 ** (failures - freeAttempts), longestWaitMs);

/** 80 random bits, in an alphabet that survives handwriting. */
const newRecoveryCode = () => base32crockford.encode(randomBytes(10)).replace(/.{4}\B/g, '$&-');

export interface PinLock {
  state(): LockState;
  /** Throws unless the secret is right, or no PIN is set. Wrong PINs and wrong codes share one count. */
  check(secret: string, kind: 'pin' | 'recovery'): void;
  lock(): void;
  unlock(digits: string): void;
  /** Delays the automatic lock, since the operator is still there. */
  touch(): void;
  /** The recovery code is given this once, and only its hash is kept. */
  setPin(digits: string): { recoveryCode: string };
  /** Puts a new PIN and code in the place of the old, so that the door is never without one. */
  recover(code: string, digits: string): { recoveryCode: string };
}

export function createLock(folder: DataFolder, topics: Topics): PinLock {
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

  function store(digits: string, action: string) {
    const salt = randomBytes(16).toString('base64url');
    const recoveryCode = newRecoveryCode();
    const hashed = (secret: string) => hashPin(secret, salt).toString('base64url');
    const stored = { salt, hash: hashed(pinSchema.parse(digits)), recovery: hashed(normalizeCrockford(recoveryCode)) };
    folder.logged(action, {}, () => pin.set({ ...stored, failures: 0 }));
    return { recoveryCode };
  }

  function check(secret: string, kind: 'pin' | 'recovery'): void {
    const stored = pin.get();
    if (!stored) return;
    const seconds = Math.ceil((lastFailure + waitAfter(stored.failures + unstoredFailures) - performance.now()) / 1000);
    if (seconds > 0) throw new Problem('pin-wait', `Too many wrong PINs. Try again in ${seconds} seconds.`);
    const [given, hash] = kind === 'pin' ? [secret, stored.hash] : [normalizeCrockford(secret), stored.recovery];
    if (hash === undefined) throw new Problem('pin-wrong', 'This PIN has no recovery code. See the operator’s guide.');
    const right = timingSafeEqual(hashPin(given, stored.salt), Buffer.from(hash, 'base64url'));
    const failures = right ? 0 : stored.failures + unstoredFailures + 1;
    const isStored = folder.loggedIfPossible(right ? 'unlocked' : 'pin-wrong', () => pin.set({ ...stored, failures }));
    unstoredFailures = isStored ? 0 : failures - stored.failures;
    if (right) return;
    lastFailure = performance.now();
    throw new Problem('pin-wrong', kind === 'pin' ? 'That PIN is wrong.' : 'That recovery code is wrong.');
  }

  setOpen(false);
  return {
    state,
    check,
    lock: () => setOpen(false),
    touch: () => void relock?.refresh(),
    setPin(digits: string) {
      const recovery = store(digits, 'pin-set');
      setOpen(true);
      return recovery;
    },
    recover(code: string, digits: string) {
      if (!pin.get()) throw new Problem('bad-input', 'No PIN is set.');
      check(code, 'recovery');
      return store(digits, 'pin-recovered');
    },
    unlock(digits: string): void {
      check(digits, 'pin');
      setOpen(true);
    },
  };
}
