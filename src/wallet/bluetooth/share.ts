import { openRadio } from '../../radio/radio.ts';
import type { Central } from '../../radio/types.ts';
import type { VerificationStatus } from '../../protocols/tuvali/gatt.ts';
import { parseUri } from '../../protocols/tuvali/invitation.ts';
import { createWallet, type WalletEvent, type WalletOptions } from '../../protocols/tuvali/wallet.ts';
import { injiEnvelope } from './envelope.ts';

export interface BluetoothShare extends WalletOptions {
  /** The text of the verifier's Bluetooth QR code. */
  uri: string;
  /** A JSON-LD credential, as an object or as text, or the text of an SD-JWT, JWT or mdoc. */
  credential: string | object;
  /** A `--radio` value, opened for this share, or a radio that is already open. */
  radio: string | Central;
  onEvent?: (event: WalletEvent) => void;
  signal?: AbortSignal;
}

/** Shares a credential as an Inji wallet does. Rejects with a `TuvaliError` or a `RadioError`. */
export async function shareOverBluetooth(share: BluetoothShare): Promise<VerificationStatus> {
  const { uri, credential, radio, onEvent = () => undefined, signal, ...options } = share;
  if (typeof radio === 'string') {
    // A mistyped invitation is worth hearing of before any trouble with the adapter.
    parseUri(uri);
    const opened = await openRadio(radio);
    return shareOverBluetooth({ ...share, radio: opened }).finally(() => opened.close());
  }

  const wallet = createWallet(radio, onEvent, options);
  const cancel = () => wallet.disconnect();
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  try {
    await wallet.startConnection(uri);
    return await wallet.sendData(injiEnvelope(credential));
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
