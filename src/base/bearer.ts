import { randomBytes, timingSafeEqual } from 'node:crypto';
import { sha256 } from './bytes.ts';

export const newToken = () => randomBytes(32).toString('base64url');

export const hasBearer = (authorization: string | undefined, token: string) =>
  timingSafeEqual(sha256(authorization ?? ''), sha256(`Bearer ${token}`));
