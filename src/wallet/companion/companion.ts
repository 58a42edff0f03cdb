import { Problem } from '../../base/problem.ts';
import type { CredentialFormat } from '../../passes/issuer/credential.ts';
import { jwksOf } from '../../passes/issuer/issuer.ts';
import { configurationId } from '../../passes/download/metadata.ts';
import { createOffer } from '../../passes/download/offer.ts';
import type { SigningAlgorithm } from '../../crypto/signing-key.ts';
import type { CardView } from '../cards.ts';
import { keysOfJwks } from '../issuers.ts';
import { signInWithDeskCode } from '../openid4vci/authorize.ts';
import type { PendingRequest } from '../openid4vp/answer.ts';
import type { PendingReading } from '../proximity/answer.ts';
import { memoryVault } from '../vault.ts';
import { openWallet, type Wallet } from '../wallet.ts';
import type { PassService } from '../../passes/service.ts';
import type { Phone } from './phone.ts';

export interface CardChoice {
  format: CredentialFormat;
  algorithm?: SigningAlgorithm;
}

export interface Companion {
  wallet: Wallet;
  download(passId: string, choice: CardChoice): Promise<CardView>;
  signIn(type: string, deskCode: string, choice: CardChoice): Promise<CardView>;
  /** Reads the door's online request, and gives what the holder is asked to agree to. */
  readRequest(cardId: string): Promise<PendingRequest['consent']>;
  /** Shows the door an ISO/IEC 18013-5 code, and gives what the holder is asked to agree to. */
  showToReader(cardId: string): Promise<PendingReading['consent']>;
  answer(agreed: boolean): Promise<void>;
  shareByBluetooth(cardId: string): Promise<void>;
  showCode(cardId: string, label: string): Promise<void>;
}

/** The wallet in the door's side panel. It lives in memory, and trusts this station alone. */
export function createCompanion(service: PassService, phone: Phone, baseUrl: () => Promise<string>): Companion {
  const wallet = openWallet(memoryVault(), phone.http);
  let pending: PendingRequest | PendingReading | undefined;

  /** For each download, since the station's address can change. */
  async function trustStation(): Promise<string> {
    const url = await baseUrl();
    wallet.trustIssuer({ name: service.name(), url, contexts: [], ...keysOfJwks(jwksOf(service.issuer())) });
    return url;
  }

  return {
    wallet,
    async download(id: string, { format, algorithm }: CardChoice) {
      const { uri } = service.offer({ id, format, flow: 'pre-authorized' }, await trustStation());
      return wallet.download(uri, { algorithm });
    },
    async signIn(type: string, deskCode: string, { format, algorithm }: CardChoice) {
      const { uri } = createOffer(await trustStation(), configurationId(type, format), 'sign-in');
      return wallet.download(uri, { algorithm, signIn: signInWithDeskCode(deskCode, phone.http) });
    },
    async readRequest(cardId: string) {
      const request = await wallet.openRequest(await phone.scanOnlineCode(), cardId);
      pending = request;
      return request.consent;
    },
    async showToReader(cardId: string) {
      if (wallet.card(cardId).format !== 'mso_mdoc')
        throw new Problem('bad-input', 'Only an mdoc can be shown this way.');
      const reading = await wallet.openReaderRequest(await phone.showEngagement(), cardId);
      pending = reading;
      return reading.consent;
    },
    async answer(agreed: boolean): Promise<void> {
      const request = pending;
      pending = undefined;
      if (!request) throw new Problem('bad-input', 'No request is waiting for an answer.');
      await (agreed ? request.share() : request.decline());
    },
    shareByBluetooth: (cardId: string) => phone.shareByBluetooth(wallet.credential(cardId)),
    showCode: (cardId: string, label: string) => phone.showCode(wallet.code(cardId, label)),
  };
}
