import { z } from 'zod';
import type { DataFolder } from '../data-folder.ts';

/** 0 is never. */
export const refreshHoursSchema = z.number().min(0).max(720);

export const refreshHoursSetting = (folder: DataFolder) =>
  folder.settings.define('trust-refresh-hours', refreshHoursSchema.default(6));

export function startTrustRefresh(_folder: DataFolder) {
  return { close(): void {} };
}
