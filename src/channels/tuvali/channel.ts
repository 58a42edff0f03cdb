import { readinessOf, type Channel, type ChannelContext } from '../../door/channel.ts';
import type { AdapterSharing } from '../../runtime/adapter-sharing.ts';
import { startBluetooth } from './bluetooth.ts';
import { bluetoothOperations } from './operations.ts';

/** Inji wallets, by Bluetooth. */
export function tuvaliChannel(context: ChannelContext, adapters: AdapterSharing) {
  const bluetooth = startBluetooth(context, adapters);
  const channel = {
    operations: bluetoothOperations(bluetooth),
    readiness: () => ({
      title: 'Bluetooth',
      screen: 'bluetooth',
      ...readinessOf(context.topics.latest.bluetooth?.problem, 'Wallets can connect by Bluetooth.', 'radio-off'),
    }),
  } satisfies Channel;
  return { ...bluetooth, ...channel };
}
