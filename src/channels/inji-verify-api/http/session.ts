// The cookie by which Inji's web SDK finds its transaction again.
import type { Context } from 'hono';
import { getCookie } from 'hono/cookie';
import { requestLifetimeMs } from '../../online/request-lifetime.ts';
import { apiPath } from '../api.ts';
import { coded } from '../refusal.ts';

const name = 'transaction_id';

// Written by hand, because Hono would percent-encode the padding.
const setSession = (c: Context, value: string, seconds: number) =>
  c.header('set-cookie', `${name}=${value}; Path=${apiPath}; Max-Age=${seconds}; Secure; HttpOnly; SameSite=Lax`);

export const startSession = (c: Context, transactionId: string) =>
  setSession(c, Buffer.from(transactionId).toString('base64'), requestLifetimeMs / 1000);

export const endSession = (c: Context) => setSession(c, '', 0);

export function sessionOf(c: Context): string {
  const value = getCookie(c, name);
  if (!value) throw coded(401, 'VP_SESSION_INVALID', 'The request has no session cookie.');
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(value)) throw coded(400, 'MALFORMED_COOKIE', 'The session cookie is not base64.');
  return Buffer.from(value, 'base64').toString();
}
