// The Tuvali channel: keeps a code on the door screen whenever the first adapter is free.
import { Problem } from '../../base/problem.ts';
import { surveyAdapters, type Survey } from '../../radio/survey.ts';
import type { RadioState } from '../../radio/types.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { AdapterSharing } from '../../runtime/adapter-sharing.ts';
import { storedBluetoothSettings, type BluetoothSettings } from './settings.ts';
import type { BluetoothState } from './state.ts';
import { startTransfer, type Transfer } from './transfer.ts';

export interface Bluetooth {
  /** `fixed` means that `--radio` overrules the stored adapter. */
  describe(): BluetoothSettings & { fixed: boolean; state: RadioState };
  survey(): Promise<Survey>;
  configure(next: BluetoothSettings): void;
  /** Sends away a phone that holds the door up. */
  cancel(): void;
  close(): void;
}

export function startBluetooth(context: ChannelContext, adapters: AdapterSharing): Bluetooth {
  const { door, options, topics } = context;
  const stored = storedBluetoothSettings(context);
  let settings = stored.get();
  let transfer: Transfer | undefined;
  const spec = () => options.radio ?? settings.radio;

  function ended(): void {
    transfer = undefined;
    adapters.update();
  }

  function publish(state: BluetoothState): void {
    if (JSON.stringify(state) === JSON.stringify(topics.latest.bluetooth)) return;
    topics.publish('bluetooth', state);
    if (state.uri) context.emit({ event: 'invitation', channel: 'bluetooth', uri: state.uri });
  }

  adapters.setDefaultUser({
    activity: () => (!transfer ? 'none' : transfer.state.step ? 'transfer' : 'advertising'),
    withdraw: () => transfer?.end(),
    update({ radio, problem }) {
      if (radio) transfer ??= startTransfer({ door, radio, name: settings.name, changed: adapters.update, ended });
      if (transfer && adapters.state().status === 'ready') publish(transfer.state);
      else publish(problem ? { problem } : {});
    },
  });

  return {
    describe: () => ({ ...settings, radio: spec(), fixed: options.radio !== undefined, state: adapters.state() }),
    survey: () => surveyAdapters(),
    configure(next) {
      if (transfer?.state.step ?? topics.latest.mdoc?.step) {
        throw new Problem('busy', 'A phone is sharing a credential. Try again in a moment.');
      }
      // A value from the command line lasts for that run only.
      const changed = options.radio === undefined ? next : { ...next, radio: settings.radio };
      context.logged('bluetooth-changed', changed, () => stored.set(changed));
      settings = changed;
      transfer?.end();
      adapters.use(spec());
    },
    cancel() {
      if (transfer?.state.step) transfer.end();
    },
    close() {
      adapters.setDefaultUser(undefined);
      transfer?.end();
    },
  };
}
