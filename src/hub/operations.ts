import { z } from 'zod';
import { exportFile, exportSchema } from '../audit/export/request.ts';
import { fingerprintSchema } from '../crypto/fingerprint.ts';
import { exportVenueLog, venueOverview, verifyVenue } from './venue.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { fileInput, noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Hub } from './hub.ts';
import type { Audit } from '../audit/audit.ts';

const joinRequest = z.object({
  address: z.string().max(2000),
  password: z.string().max(1000).optional(),
  certificate: fileInput.optional(),
});

export const hubOperations = (station: Runtime & { hub: Hub; audit: Audit }, downloads: Downloads) => ({
  'hub.status': operation(noInput, () => station.hub.status()),
  'hub.join': operation(joinRequest, ({ address, ...given }) => station.hub.join(address, given)),
  'hub.leave': operation(noInput, () => station.hub.leave()),
  'hub.overview': operation(noInput, () => venueOverview(station)),
  'hub.publish': operation(noInput, () => station.hub.rules.publish()),
  'hub.stopPublishing': operation(noInput, () => station.hub.rules.stopPublishing()),
  /** Null stops following. */
  'hub.follow': operation(z.object({ fingerprint: fingerprintSchema.nullable() }), ({ fingerprint }) =>
    station.hub.rules.follow(fingerprint),
  ),
  'hub.verify': operation(z.object({ job: z.string().max(64).default('verify-venue') }), ({ job }) =>
    station.audit.jobs.run(job, (onProgress) => verifyVenue(station, onProgress)),
  ),
  'hub.export': operation(exportSchema, (request) => {
    const { id, content } = station.audit.jobs.stream((watcher) => exportVenueLog(station, request, watcher));
    return { ...downloads.offer({ ...exportFile(request, 'venue-log', station.clock()), content }), job: id };
  }),
});
