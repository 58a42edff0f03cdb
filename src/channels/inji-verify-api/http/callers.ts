import type { Context } from 'hono';
import type { Access } from '../access.ts';
import { coded } from '../refusal.ts';
import { hasBearer } from '../../../base/bearer.ts';

const ownName = /^(https?:\/\/)?(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** A web page reaches loopback from its own origin or by DNS rebinding, and a proxy does so for anyone. */
function isLocalProgram({ req }: Context): boolean {
  const relayed = ['forwarded', 'x-forwarded-for', 'x-real-ip'].some((name) => req.header(name) !== undefined);
  const foreignPage =
    !ownName.test(req.header('origin') ?? 'localhost') || req.header('sec-fetch-site') === 'cross-site';
  return ownName.test(req.header('host') ?? '') && !foreignPage && !relayed;
}

/** On the wallet listener the token is never waived: behind a tunnel, the whole internet comes from loopback. */
export function requireToken(c: Context, access: Access, listener: 'console' | 'wallet'): void {
  if (hasBearer(c.req.header('authorization'), access.token())) return;
  if (listener === 'console' && access.settings().openToLoopback && isLocalProgram(c)) return;
  c.header('www-authenticate', 'Bearer');
  throw coded(401, 'UNAUTHORIZED', "This route needs the station's Bearer token.");
}
