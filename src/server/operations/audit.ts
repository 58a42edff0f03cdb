import type { Station } from '../../station/station.ts';
import type { Downloads } from '../downloads.ts';

export const auditOperations = (_station: Station, _downloads: Downloads) => ({});
