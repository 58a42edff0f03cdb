import { Hono } from 'hono';
import type { Station } from '../../station/station.ts';
import { newToken } from '../bearer.ts';

export type InjiVerifyApi = ReturnType<typeof injiVerifyApi>;

export function injiVerifyApi(_station: Station) {
  return { app: new Hono(), token: newToken() };
}
