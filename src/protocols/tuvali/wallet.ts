// The wallet's side of one connection.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { chunksToResend, cutIntoChunks, frameSize } from './chunks.ts';
import { createKeyPair, NONCE_BYTES, openChannel, seal, type Channel } from './crypto.ts';
import { asTuvaliError, TuvaliError, type TuvaliErrorCode } from './errors.ts';
import { REPORT_REQUEST, SERVICE, STATUS_BYTE, UUID, type VerificationStatus } from './gatt.ts';
import { advertisedKey, parseUri, type Invitation } from './invitation.ts';
import type { CentralPort, LinkPort } from './ports.ts';
import { BEHAVIOUR, type Platform } from './wallet-platforms.ts';

export type WalletEvent =
  | { type: 'Connected'; mtu: number }
  | { type: 'SecureChannelEstablished' }
  | { type: 'DataSent' }
  | { type: 'VerificationStatus'; status: VerificationStatus }
  | { type: 'Error'; code: TuvaliErrorCode; message: string }
  | { type: 'Disconnected' };

export interface WalletOptions {
  platform?: Platform;
  /** What the system asks for, once per link, as iOS and Android 14 do. Older Androids pass on the library's requests. */
  systemMtu?: number;
  /** Overrides the platform's pause between chunks. */
  chunkIntervalMs?: number;
  connectTimeoutMs?: number;
}

/** Good for one connection. Each call rejects with the error that it also emits. */
export interface Wallet {
  startConnection(uri: string): Promise<void>;
  /** Gives the verifier's answer, after which the wallet hangs up. */
  sendData(payload: string): Promise<VerificationStatus>;
  disconnect(): void;
}

const MAX_RESEND_ROUNDS = 15;
const LISTENED_TO = [UUID.report, UUID.verificationStatus, UUID.disconnect];
const WRITTEN_TO = [UUID.identify, UUID.responseSize, UUID.submitResponse, UUID.reportRequest];

async function findVerifier(central: CentralPort, invitation: Invitation, signal: AbortSignal) {
  const found = Promise.withResolvers<{ peer: string; key: Buffer }>();
  signal.throwIfAborted();
  signal.addEventListener('abort', found.reject);
  const stopScanning = central.scan(SERVICE, ({ peer, serviceData }) => {
    const key = advertisedKey(invitation, serviceData);
    if (key) found.resolve({ peer, key });
  });
  return found.promise.finally(stopScanning);
}

export function createWallet(
  central: CentralPort,
  emit: (event: WalletEvent) => void,
  { platform = 'android', systemMtu, connectTimeoutMs = 10_000, ...options }: WalletOptions = {},
): Wallet {
  const behaviour = BEHAVIOUR[platform];
  const { withResponse } = behaviour;
  const chunkIntervalMs = options.chunkIntervalMs ?? behaviour.chunkIntervalMs;
  const hangUp = new AbortController();
  let secured: { link: LinkPort; channel: Channel; mtu: number } | undefined;
  let listening = behaviour.subscribes;
  let report = Promise.withResolvers<Buffer>();
  const status = Promise.withResolvers<number | undefined>();
  const ended = new Promise<undefined>((resolve) => hangUp.signal.addEventListener('abort', () => resolve(undefined)));

  async function unlessEnded<T>(answer: Promise<T>): Promise<T> {
    const result = await Promise.race([answer.then((value) => ({ value })), ended.then(() => sleep(0))]);
    if (!result) throw new TuvaliError('TVW_UNK_002', 'The connection ended before the verifier answered.');
    return result.value;
  }

  async function reportingErrors<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (cause) {
      const error = asTuvaliError(cause, 'TVW_UNK_002');
      emit({ type: 'Error', code: error.code, message: error.message });
      hangUp.abort();
      throw error;
    }
  }

  async function reach(invitation: Invitation): Promise<{ link: LinkPort; key: Buffer }> {
    const timeout = AbortSignal.timeout(connectTimeoutMs);
    const signal = AbortSignal.any([timeout, hangUp.signal]);
    try {
      const { peer, key } = await findVerifier(central, invitation, signal);
      return { link: await central.connect(peer, signal), key };
    } catch (error) {
      if (hangUp.signal.aborted) throw new TuvaliError('TVW_UNK_001', 'Sharing was cancelled.');
      if (!timeout.aborted) throw error;
      throw new TuvaliError('TVW_CON_004', 'No verifier in range offers this QR code. It is good for one connection.');
    }
  }

  async function connect(uri: string): Promise<void> {
    const { link, key } = await reach(parseUri(uri));
    void ended.then(() => link.close());
    void link.closed.then(() => {
      hangUp.abort();
      emit({ type: 'Disconnected' });
    });
    link.onNotification((uuid, value) => {
      if (uuid === UUID.disconnect) hangUp.abort();
      else if (listening && uuid === UUID.report) report.resolve(Buffer.from(value));
      else if (listening && uuid === UUID.verificationStatus) status.resolve(value[0]);
    });

    const offered = await link.discover(SERVICE);
    if (![...WRITTEN_TO, ...LISTENED_TO].every((uuid) => offered.includes(uuid))) {
      throw new TuvaliError('TVW_CON_003', 'The verifier does not have the Tuvali service.');
    }
    const mtu = await behaviour.settleMtu(link, systemMtu);
    if (behaviour.subscribes) for (const uuid of LISTENED_TO) await link.subscribe(uuid);
    emit({ type: 'Connected', mtu });

    const keys = createKeyPair();
    const nonce = randomBytes(NONCE_BYTES);
    secured = { link, mtu, channel: openChannel(keys, key, nonce) };
    await link.write(UUID.identify, Buffer.concat([nonce, keys.publicKey]), { withResponse });
    emit({ type: 'SecureChannelEstablished' });
  }

  async function askForReport(link: LinkPort): Promise<Buffer> {
    report = Promise.withResolvers();
    for (let attempt = 1; ; attempt++) {
      try {
        await link.write(UUID.reportRequest, Uint8Array.of(REPORT_REQUEST), { withResponse });
        break;
      } catch (error) {
        if (hangUp.signal.aborted) throw error;
        if (attempt < behaviour.reportRequestAttempts) continue;
        throw new TuvaliError('TVW_REP_001', 'The transfer report could not be requested.');
      }
    }
    listening = true;
    return unlessEnded(report.promise);
  }

  async function send(payload: string): Promise<VerificationStatus> {
    if (!secured) throw new TuvaliError('TVW_UNK_001', 'There is no unused connection to send on.');
    const { link, channel, mtu } = secured;
    secured = undefined;
    const message = seal(channel, payload);
    const chunks = cutIntoChunks(message, frameSize(mtu));
    const size = Buffer.alloc(4);
    size.writeUInt32BE(message.length);

    await link.write(UUID.responseSize, size, { withResponse });
    for (const chunk of chunks) {
      await link.write(UUID.submitResponse, chunk, { withResponse: false });
      if (chunkIntervalMs > 0) await sleep(chunkIntervalMs);
    }
    for (let round = 0; ; round++) {
      const again = chunksToResend(await askForReport(link), chunks);
      if (again.length === 0) break;
      if (round === MAX_RESEND_ROUNDS) {
        throw new TuvaliError('TVW_REP_001', `Chunks were still missing after ${round} rounds of resending.`);
      }
      for (const chunk of again) await link.write(UUID.submitResponse, chunk, { withResponse });
    }
    emit({ type: 'DataSent' });

    const byte = await unlessEnded(status.promise);
    if (byte !== STATUS_BYTE.accepted && byte !== STATUS_BYTE.rejected && !behaviour.unknownStatusRejects) {
      throw new TuvaliError('TVW_UNK_003', 'The verifier sent an unknown status.');
    }
    const answer = byte === STATUS_BYTE.accepted ? 'accepted' : 'rejected';
    emit({ type: 'VerificationStatus', status: answer });
    hangUp.abort();
    await link.closed;
    return answer;
  }

  return {
    startConnection: (uri) => reportingErrors(() => connect(uri)),
    sendData: (payload) => reportingErrors(() => send(payload)),
    disconnect: () => hangUp.abort(),
  };
}
