import type { Hono } from 'hono';
import type { Station } from '../../station/station.ts';
import type { InjiVerifyApi } from '../inji-verify/api.ts';

export async function startWalletListener(_station: Station, _api: InjiVerifyApi, _issuance: Hono) {
  return { url: '', async close(): Promise<void> {} };
}
