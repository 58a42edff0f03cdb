import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono } from 'hono';
import type { HonoBase } from 'hono/hono-base';
import type { BlankSchema } from 'hono/types';
import type { JsonObject } from '../base/json.ts';
import type { Verifier } from '../credentials/threads/pool.ts';
import type { Rules } from '../packs/rules.ts';
import type { Operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { ChannelProblem } from '../runtime/topics.ts';
import type { CheckIn } from './attempt.ts';
import type { Door } from './door.ts';

/** What a running station gives each channel. */
export interface ChannelContext extends Runtime, Rules {
  door: Door;
  verifier: Verifier;
}

export interface NodeEnv {
  Bindings: HttpBindings;
}

/** A channel's line on the Readiness screen. */
export interface ChannelReadiness {
  title: string;
  /** Where it is set up. */
  screen: 'online' | 'bluetooth';
  tone: 'good' | 'warn' | 'neutral';
  message: string;
  remedy?: string;
}

/**
 * A way for a credential to reach the door. It hands what it receives to `door.checkIn`, and the station finds the
 * rest here. Each is listed in `channels/registry.ts`.
 */
export interface Channel {
  /** Joins the console's API. */
  operations?: Record<string, Operation<unknown>>;
  /** For programs on this computer. `app` gets every path that starts with `path`, and checks the caller itself. */
  loopbackRoutes?: { path: string; app: Pick<Hono<NodeEnv>, 'fetch'> };
  /** For phones, on the wallet listener. `admitStranger` throws for a caller that is over the rate limit. */
  walletRoutes?(admitStranger: (c: Context<NodeEnv>) => void): HonoBase<NodeEnv, BlankSchema, string>;
  readiness?(): ChannelReadiness;
  /**
   * Is offered each code from the camera, a keyboard scanner or a turnstile, before that is read as a credential. A
   * channel whose exchange begins with the code returns the check-in that it ends in, or the door's refusal. The
   * promise gives none for a repeated scan of a code that is already being served. `details` are the scan's,
   * and go with the check-in.
   */
  takeCode?(text: string, details?: JsonObject): Promise<CheckIn | undefined> | undefined;
  close?(): void | Promise<void>;
}

/** A problem with `unusedCode` means that the operator has chosen not to use the channel, and is no warning. */
export function readinessOf(
  problem: ChannelProblem | undefined,
  ready: string,
  unusedCode: string,
): Omit<ChannelReadiness, 'title' | 'screen'> {
  if (!problem) return { tone: 'good', message: ready };
  return { tone: problem.code === unusedCode ? 'neutral' : 'warn', message: problem.message, remedy: problem.remedy };
}
