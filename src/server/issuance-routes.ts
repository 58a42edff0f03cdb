import { Hono } from 'hono';
import type { Station } from '../station/station.ts';

export function issuanceRoutes(_station: Station) {
  return new Hono();
}
