import type { Station } from '../../station/station.ts';
import type { Downloads } from '../downloads.ts';

export const passOperations = (_station: Station, _downloads: Downloads) => ({});
