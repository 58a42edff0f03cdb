import { z } from 'zod';
import { appSecret, vailixOptions } from '../protocols/vailix/options.ts';
import { metadataSchema } from '../protocols/vailix/reports/metadata.ts';

export const settingsInput = z.object({ options: vailixOptions, appSecret: appSecret.optional() });

export const reportInput = z.object({
  days: z.array(z.iso.date()).min(1, 'Choose at least one day.'),
  metadata: metadataSchema.optional(),
  confirmed: z.literal(true, 'A report cannot be taken back, so it must be confirmed.'),
});
