import type { Station } from '../../station/station.ts';

export const demoOperations = (_station: Station) => ({});
