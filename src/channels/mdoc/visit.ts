// One visitor: from the scanned code to the door's answer.
import { toBase64Url } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import { isProblem, Problem } from '../../base/problem.ts';
import { asReason } from '../../base/reason-codes.ts';
import type { CheckIn } from '../../door/attempt.ts';
import type { Door } from '../../door/door.ts';
import { doorReasons } from '../../door/reasons.ts';
import type { ItemsRequest, ReaderIdentity } from '../../protocols/iso18013-5/device-request.ts';
import { parseEngagementCode } from '../../protocols/iso18013-5/engagement.ts';
import { startReaderSession } from '../../protocols/iso18013-5/reader-session.ts';
import { retrieve } from '../../protocols/iso18013-5/reader.ts';
import { borrowRadio, type Lender } from './borrow-radio.ts';
import type { MdocStep } from './state.ts';

export interface ScannedCode {
  code: string;
  /** Logged with the entry. They tell a turnstile's scan from the screen's. */
  details?: JsonObject;
}

export interface VisitParts {
  door: Pick<Door, 'checkIn' | 'refuse'>;
  adapters: Lender;
  requests: () => ItemsRequest[];
  identity: () => ReaderIdentity | undefined;
}

export interface Visit {
  /** Never rejects. */
  checkIn: Promise<CheckIn>;
  /** Settles when the adapter has been given back as well. */
  finished: Promise<void>;
}

export interface VisitControl {
  signal: AbortSignal;
  onStep: (step: MdocStep) => void;
}

const offersNoBluetooth = () =>
  new Problem('mdoc-wallet-unsupported', 'This wallet does not offer Bluetooth. Show the ID in another way.');

const takesNoMdoc = () => new Problem('wrong-type', 'This door takes no ID of the kind that a phone shows this way.');

export function startVisit(scanned: ScannedCode, parts: VisitParts, { signal, onStep }: VisitControl): Visit {
  const { door, adapters } = parts;
  const details: JsonObject = { ...scanned.details };
  let radioIsFree = Promise.resolve();

  async function serve(): Promise<CheckIn> {
    signal.throwIfAborted();
    const engagement = parseEngagementCode(scanned.code);
    const [offer] = engagement.ble;
    if (!offer) throw offersNoBluetooth();
    const requests = parts.requests();
    if (requests.length === 0) throw takesNoMdoc();
    const identity = parts.identity();
    Object.assign(details, { bleMode: offer.mode, curve: engagement.deviceKey.curve, readerAuth: Boolean(identity) });
    const session = startReaderSession(engagement, requests, { identity });

    onStep('waiting');
    const { giveBack, ...loan } = await borrowRadio(adapters, signal);
    const { response, finished } = retrieve(session, { ...loan, offer, onStep });
    radioIsFree = finished.finally(giveBack);
    const presented = { kind: 'tokens' as const, tokens: [toBase64Url(await response)] };
    onStep('checking');
    return door.checkIn({ channel: 'mdoc', presented, binding: session.binding, ignoresUntrusted: true, details });
  }

  const checkIn = serve().catch((error: unknown) =>
    door.refuse('mdoc', isProblem(error) ? asReason(error) : doorReasons.checkFailed, details),
  );
  return { checkIn, finished: checkIn.then(() => radioIsFree) };
}
