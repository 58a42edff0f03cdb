// The wallet's answer to an ISO/IEC 18013-5 reader.
import { fromBase64Url } from '../../base/bytes.ts';
import { isText } from '../../base/json.ts';
import { prepareMdoc } from '../../credentials/presentations/mdoc.ts';
import type { ReaderRequest } from '../../protocols/iso18013-5/holder.ts';
import { WalletError } from '../errors.ts';
import type { Held } from '../openid4vp/answer.ts';

/** A reader's request that waits for the holder. Nothing has been shared yet. */
export interface PendingReading {
  /** The elements that would be shared, and those of them that the reader means to store. */
  consent: { claims: string[]; retained: string[] };
  share(): Promise<void>;
  decline(): Promise<void>;
}

/** Picks the first mdoc that is asked for. With none, it tells the reader and throws. */
export async function answerReader(reader: ReaderRequest, held: Held[]): Promise<PendingReading> {
  const [match] = reader.requests.flatMap(({ docType, nameSpaces }) =>
    held.flatMap(({ format, types, credential, key }) =>
      format === 'mso_mdoc' && types.includes(docType) && isText(credential) ? [{ credential, key, nameSpaces }] : [],
    ),
  );
  if (!match) {
    await reader.respond();
    throw new WalletError('AccessDenied', 'The door does not ask for this card.');
  }
  const { credential, key, nameSpaces } = match;
  const elements = [...nameSpaces.values()].flatMap((asked) => [...asked]);
  const claims = elements.map(([name]) => name);
  return {
    consent: { claims, retained: elements.flatMap(([name, retained]) => (retained ? [name] : [])) },
    share() {
      const unsigned = prepareMdoc(
        { format: 'mso_mdoc', credential, key, claims },
        { mdocTranscript: reader.transcript },
      );
      return reader.respond(fromBase64Url(unsigned.complete(key.sign(unsigned.signingInput))));
    },
    decline: () => reader.respond(),
  };
}
