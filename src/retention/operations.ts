import { z } from 'zod';
import { keyProtectionOf } from '../db/master-key.ts';
import { noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { retentionSchema } from './retention.ts';
import type { RetentionSchedule } from './schedule.ts';

export const retentionOperations = ({ retention, dataDir, options }: Runtime & { retention: RetentionSchedule }) => ({
  'audit.keeping': operation(noInput, () => ({
    retentionDays: retention.days(),
    retentionProblem: retention.problem(),
    keyProtection: keyProtectionOf(dataDir),
    keychainAvailable: options.desktop?.keyProtector !== undefined,
  })),
  'audit.setRetention': operation(z.object({ days: retentionSchema }), async ({ days }) => {
    retention.set(days);
    return { erased: await retention.apply() };
  }),
});
