import { z } from 'zod';
import { exportFile, exportSchema, exportStationLog, filterSchema } from './export/request.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Audit } from './audit.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';

interface AuditContext extends Runtime {
  audit: Audit;
  trust: { issuers(): TrustedIssuer[] };
}

const pageRequest = z.object({
  filter: filterSchema.default({}),
  limit: z.int().min(1).max(200).default(50),
  /** The `next` of the page before. */
  before: z.int().optional(),
});

/** The `job` of a long operation is its id on the `audit` topic, which tells its progress. */
export const auditOperations = (station: AuditContext, downloads: Downloads) => ({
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
});
