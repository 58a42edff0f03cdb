import { Page } from '../ui/index.ts';

export function BluetoothScreen() {
  return <Page title="Bluetooth" />;
}
