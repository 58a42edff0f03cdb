import type { Station } from '../../station/station.ts';

export const onlineOperations = (_station: Station) => ({});
