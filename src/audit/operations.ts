import { z } from 'zod';
import { passphraseSchema } from '../backup/backup.ts';
import { exportFile, exportSchema, exportStationLog, fileNameOf, filterSchema } from './export/request.ts';
import { retentionSchema } from '../retention/retention.ts';
import type { Station } from '../station/station.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { noInput, operation } from '../runtime/operation.ts';

const pageRequest = z.object({
  filter: filterSchema.default({}),
  limit: z.int().min(1).max(200).default(50),
  /** The `next` of the page before. */
  before: z.int().optional(),
});

/** The `job` of a long operation is its id on the `audit` topic, which tells its progress. */
export const auditOperations = (station: Station, downloads: Downloads) => ({
  'audit.page': operation(pageRequest, ({ filter, ...page }) => station.audit.page(filter, page)),
  /** The operator's names for the trusted issuers, under each identifier that an entry may have. */
  'audit.issuerNames': operation(noInput, () =>
    station.trust.issuers().flatMap(({ id, aliases, name }) => [id, ...aliases].map((issuer) => ({ issuer, name }))),
  ),
  'audit.today': operation(noInput, () => station.audit.today()),
  'audit.verify': operation(z.object({ job: z.string().max(64).default('verify') }), ({ job }) =>
    station.audit.verify(job),
  ),
  'audit.export': operation(exportSchema, (request) => {
    const { id, content } = station.audit.jobs.stream((watcher) => exportStationLog(station, request, watcher));
    return { ...downloads.offer({ ...exportFile(request, 'log', station.clock()), content }), job: id };
  }),
  'audit.keeping': operation(noInput, () => station.audit.keeping()),
  'audit.setRetention': operation(z.object({ days: retentionSchema }), async ({ days }) => {
    station.audit.retention.set(days);
    return { erased: await station.audit.retention.apply() };
  }),
  'audit.protectKey': operation(z.object({ protection: z.enum(['file', 'system']) }), ({ protection }) =>
    station.audit.protectKey(protection),
  ),
  'audit.backUp': operation(z.object({ passphrase: passphraseSchema }), ({ passphrase }) => {
    const { id, content } = station.audit.backUp(passphrase);
    const fileName = fileNameOf('station', station.clock(), 'lintel-backup');
    return { ...downloads.offer({ fileName, mediaType: 'application/octet-stream', content }), job: id };
  }),
});
