import { z } from 'zod';
import type { JsonObject } from '../../base/json.ts';
import type { CheckIn } from '../../door/attempt.ts';
import type { Channel, ChannelContext } from '../../door/channel.ts';
import { isEngagementCode } from '../../protocols/iso18013-5/engagement.ts';
import type { AdapterSharing } from '../../runtime/adapter-sharing.ts';
import { doorOperation, fileInput, noInput, operation } from '../../runtime/operation.ts';
import type { Lender } from './borrow-radio.ts';
import { createVisitorQueue } from './queue.ts';
import { openReaderCertificate } from './reader-certificate.ts';
import { mdocReadiness } from './readiness.ts';
import { itemsRequests } from './requests.ts';
import { startScreenState } from './screen-state.ts';

const certificateFiles = z.object({ files: z.array(fileInput).min(1).max(10), passphrase: z.string().optional() });

/** What scanners and files put around a code: a byte-order mark read as Latin-1, an AIM identifier, white space. */
const bareCode = (text: string) => text.replace(/^(?:\xef\xbb\xbf)?\s*(?:\]Q\d)?/, '').trimEnd();

export type MdocChannel = ReturnType<typeof mdocChannel>;

/** Driving licences and EU wallets in person: ISO/IEC 18013-5, by the phone's QR code and Bluetooth. */
export function mdocChannel(context: ChannelContext, adapters: AdapterSharing) {
  const { door, topics } = context;
  const certificate = openReaderCertificate(context);
  const requests = () => itemsRequests(context.requests);
  const screen = startScreenState(context);
  const queue = createVisitorQueue({ door, adapters, requests, identity: () => certificate.identity() }, screen.show);

  /** `lender` is for a rehearsal, whose phone is on virtual Bluetooth. */
  function takeCode(text: string, details?: JsonObject, lender?: Lender): Promise<CheckIn | undefined> | undefined {
    const code = bareCode(text);
    if (!isEngagementCode(code)) return undefined;
    const shown = topics.latest.door?.result;
    const checkIn = queue.add({ code, details }, lender);
    // The last visitor's result would hide this one's steps.
    if (checkIn && shown) door.dismiss(shown.id);
    return Promise.resolve(checkIn);
  }

  return {
    takeCode,
    operations: {
      'mdoc.cancel': doorOperation(noInput, () => queue.cancel()),
      'mdoc.describe': operation(noInput, () => ({
        certificate: certificate.describe(),
        requests: requests().map(({ docType, nameSpaces }) => ({
          docType,
          elements: [...nameSpaces.values()].flatMap((elements) =>
            [...elements].map(([name, retained]) => ({ name, retained })),
          ),
        })),
      })),
      'mdoc.importCertificate': operation(certificateFiles, ({ files, passphrase }) =>
        certificate.import(files, passphrase),
      ),
      'mdoc.removeCertificate': operation(noInput, () => certificate.remove()),
    },
    readiness: () =>
      mdocReadiness({
        radio: adapters.state(),
        asksForAny: requests().length > 0,
        certificate: certificate.describe(),
      }),
    close() {
      screen.close();
      return queue.close();
    },
  } satisfies Channel;
}
