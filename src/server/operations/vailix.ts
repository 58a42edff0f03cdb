import type { Station } from '../../station/station.ts';

export const vailixOperations = (_station: Station) => ({});
