import { asReason } from '../../base/reason-codes.ts';
import type { Reason } from '../../credentials/findings.ts';
import { excerpt, type Failure } from '../../base/problem.ts';
import { describeWalletError, type WalletError } from '../../protocols/openid4vp/wallet-error.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { SingleUse } from './single-use.ts';

/** One photographed QR code must not fill the log or keep the screen red. */
const loggedRefusals = 5;
const retryWindowMs = 5000;
const overLimitEveryMs = 10_000;

/** Tells the operator of answers that came to nothing. `note` gets each; the door and the log get those that count. */
export interface Reporter {
  note: (reason: Reason) => void;
  /** For a body that was too large to read, and so names no request. */
  overLimit: (failure: Failure) => void;
  /** Only someone who saw a QR code knows its request, so strangers on the network never reach the door. */
  refused(failure: Failure, request: SingleUse | undefined, digest?: string): Promise<void>;
  walletError(failure: WalletError): Promise<void>;
}

export function createReporter({ door, log }: ChannelContext, note: (reason: Reason) => void): Reporter {
  let overLimitAt = -Infinity;
  return {
    note,
    overLimit(failure) {
      const reason = asReason(failure);
      note(reason);
      if (performance.now() - overLimitAt < overLimitEveryMs) return;
      overLimitAt = performance.now();
      log.append({ kind: 'system', action: 'online-body-refused', channel: 'online', reasons: [reason] });
    },
    async refused(failure, request, digest) {
      const reason = asReason(failure);
      note(reason);
      if (!request || request.refusals++ >= loggedRefusals) return;
      const { answer } = request;
      if (!answer || answer.digest !== digest || performance.now() - answer.at > retryWindowMs) {
        await door.refuse('online', reason);
        return;
      }
      // A wallet that sends the same thing twice must not wipe its own visitor's result off the screen.
      log.append({ kind: 'system', action: 'online-repeat-refused', channel: 'online', reasons: [reason] });
    },
    async walletError(failure) {
      const details = { walletError: excerpt(failure.error, 50), walletSays: excerpt(failure.description, 200) };
      await door.refuse('online', { code: 'wallet-error', message: describeWalletError(failure) }, details);
      note({ code: 'wallet-error', message: `The wallet sent ${details.walletError}. ${details.walletSays}`.trim() });
    },
  };
}
