import type { Binding, Findings, Presented } from '../findings.ts';
import { refusedFindings } from '../refusal.ts';
import type { TrustedIssuer } from '../trust-material.ts';
import { isPicture } from '../../media/image/type.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem } from '../../base/problem.ts';
import { startThread, type Thread } from './thread.ts';

const mostThreads = 3;
/** A wait this long means that a slow credential is ahead, and another thread is worth its memory. */
const patienceMs = 150;
const spareIdleMs = 20_000;
const warmUpMs = 30_000;

interface Lane {
  thread: Thread;
  /** The trust that the thread was last given. */
  issuers?: TrustedIssuer[];
  retirement?: NodeJS.Timeout;
}

export interface Verifier {
  /** Rejects only for a fault of the station's own. Whatever is wrong with the input is in the findings. */
  verify(input: Presented, binding?: Binding): Promise<Findings>;
  /** The QR code in an image or PDF. Rejects with a `Problem` if there is none. */
  findCode(file: Uint8Array): Promise<Uint8Array>;
  /** Loads what the next visitor would otherwise wait for, if the trust has changed and no check is under way. */
  warmUp(): void;
  close(): Promise<void>;
}

/** Verifies off the main thread, so that no credential can stall the screen, the radio or the next visitor. */
export function createVerifier(trusted: () => TrustedIssuer[], clock: () => Date): Verifier {
  const lanes = new Set<Lane>();
  const idle: Lane[] = [];
  const waiting: ((lane: Lane) => void)[] = [];
  let pictures: Promise<unknown> = Promise.resolve();
  let closed = false;
  let warmedFor: TrustedIssuer[] | undefined;

  function newLane(): Lane {
    const lane = { thread: startThread() };
    lanes.add(lane);
    return lane;
  }

  function retire(lane: Lane): void {
    if (lanes.size === 1) return;
    lanes.delete(lane);
    idle.splice(idle.indexOf(lane), 1);
    void lane.thread.stop();
  }

  function release(lane: Lane): void {
    if (!lane.thread.isAlive()) {
      lanes.delete(lane);
      if (waiting.length > 0) release(newLane());
      return;
    }
    const next = waiting.shift();
    if (next) {
      next(lane);
      return;
    }
    idle.push(lane);
    if (lanes.size > 1) lane.retirement = setTimeout(() => retire(lane), spareIdleMs).unref();
  }

  async function acquire(): Promise<Lane> {
    const lane = idle.pop() ?? (lanes.size === 0 ? newLane() : undefined);
    clearTimeout(lane?.retirement);
    if (lane) return lane;
    const impatience = setTimeout(() => lanes.size < mostThreads && release(newLane()), patienceMs);
    return new Promise<Lane>((resolve) => waiting.push(resolve)).finally(() => clearTimeout(impatience));
  }

  async function onLane<T>(work: (lane: Lane) => Promise<T>): Promise<T> {
    const lane = await acquire();
    try {
      return await work(lane);
    } finally {
      release(lane);
    }
  }

  /** On a thread of its own, one at a time: WebAssembly never gives back what a large picture took. */
  async function findCode(file: Uint8Array): Promise<Uint8Array> {
    checkSize('The file', file.length, limits.fileBytes);
    const found = pictures.then(() => {
      const thread = startThread();
      return thread.run('findCode', { file }, limits.pictureMs).finally(thread.stop);
    });
    pictures = found.catch(() => undefined);
    return found;
  }

  return {
    findCode,
    async verify(input: Presented, binding?: Binding): Promise<Findings> {
      if (closed) throw new Error('The station is stopping.');
      try {
        const presented: Presented =
          input.kind === 'file' && isPicture(input.bytes)
            ? { kind: 'code', bytes: await findCode(input.bytes) }
            : input;
        return await onLane(async (lane) => {
          const issuers = trusted();
          const job = { presented, binding, now: clock(), issuers: issuers === lane.issuers ? undefined : issuers };
          const findings = await lane.thread.run('verify', job, limits.verificationMs);
          // Recorded only after success: a failed job may have left the thread with an issuer that has been removed.
          lane.issuers = issuers;
          return findings;
        });
      } catch (error) {
        if (isProblem(error)) return refusedFindings(error);
        throw error;
      }
    },
    warmUp(): void {
      const issuers = trusted();
      if (closed || idle.length < lanes.size || issuers === warmedFor) return;
      warmedFor = issuers;
      onLane(async (lane) => {
        await lane.thread.run('warmUp', { issuers }, warmUpMs);
        lane.issuers = issuers;
      }).catch(() => {
        // The first visitor's check will meet the same fault, and report it.
      });
    },
    async close(): Promise<void> {
      closed = true;
      await Promise.all([...lanes].map(({ thread }) => thread.stop()));
    },
  };
}
