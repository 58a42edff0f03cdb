import { bluetoothSettings } from './settings.ts';
import { doorOperation, noInput, operation } from '../../runtime/operation.ts';
import type { Bluetooth } from './bluetooth.ts';

export const bluetoothOperations = (bluetooth: Bluetooth) => ({
  'bluetooth.describe': operation(noInput, () => bluetooth.describe()),
  /** What is plugged in, and which dongle this computer needs. */
  'bluetooth.adapters': operation(noInput, () => bluetooth.survey()),
  'bluetooth.configure': operation(bluetoothSettings, (settings) => bluetooth.configure(settings)),
  /** Sends away the connected phone, so that a new QR code appears. */
  'bluetooth.cancel': doorOperation(noInput, () => bluetooth.cancel()),
});
