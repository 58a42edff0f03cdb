import type { Station } from '../../station/station.ts';

export const bluetoothOperations = (_station: Station) => ({});
