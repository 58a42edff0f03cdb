import type { Presented } from '../credentials/findings.ts';
import { findCredentialCode } from '../credentials/input/picture.ts';
import { isPicture } from '../media/image/type.ts';
import { excerpt } from '../base/problem.ts';
import { generatePrivateKey, openSigningKey, signingAlgorithms, type SigningAlgorithm } from '../crypto/signing-key.ts';
import type { ReaderRequest } from '../protocols/iso18013-5/holder.ts';
import { codeOfCard, verifiedCard, viewOf, type CardView } from './cards.ts';
import { openContents, type Card, type WalletIssuer } from './contents.ts';
import { WalletError } from './errors.ts';
import { holderKeyOf } from './holder-key.ts';
import { untrustedIssuer } from './issuers.ts';
import { downloadCredential, type DownloadOptions } from './openid4vci/download.ts';
import { sameUrl } from './openid4vci/metadata.ts';
import { readOffer } from './openid4vci/offer.ts';
import { openRequest, type Held, type PendingRequest } from './openid4vp/answer.ts';
import type { TrustedVerifier } from './openid4vp/client.ts';
import type { ExchangeOptions } from './openid4vp/exchange.ts';
import { answerReader, type PendingReading } from './proximity/answer.ts';
import type { Vault } from './vault.ts';

export interface Wallet {
  issuers(): WalletIssuer[];
  /** Replaces an issuer of the same name or address. */
  trustIssuer(issuer: WalletIssuer): void;
  verifiers(): TrustedVerifier[];
  trustVerifier(verifier: TrustedVerifier): void;
  /** By an issuer's name or address, or a verifier's client id. */
  distrust(who: string): void;
  /** Takes the text of an offer's QR code. */
  download(offerText: string, how?: DownloadOptions): Promise<CardView>;
  /** Takes a saved credential, or an image or PDF of a code. */
  add(bytes: Uint8Array): Promise<CardView>;
  /** The newest first. */
  cards(): CardView[];
  card(id: string): CardView;
  credential(id: string): Card['credential'];
  code(id: string, label?: string): string;
  remove(id: string): void;
  /** Takes the text of a verifier's QR code. With `cardId`, only that card is considered. */
  openRequest(invitation: string, cardId?: string): Promise<PendingRequest>;
  /** Takes the request of an ISO/IEC 18013-5 reader. */
  openReaderRequest(request: ReaderRequest, cardId: string): Promise<PendingReading>;
}

/** Holds credentials and the keys that they are bound to. It stores only what a trusted issuer has signed. */
export function openWallet(vault: Vault, options: ExchangeOptions = {}): Wallet {
  const { clock = () => new Date() } = options;
  const { read, change } = openContents(vault);

  const keyFor = (algorithm: SigningAlgorithm) =>
    openSigningKey(read().keys[algorithm] ?? change(({ keys }) => (keys[algorithm] ??= generatePrivateKey(algorithm))));

  function ownKeyOf({ format, credential }: Card): SigningAlgorithm | undefined {
    const named = holderKeyOf({ format, source: credential })?.thumbprint;
    const { keys } = read();
    return signingAlgorithms.find((name) => keys[name] && openSigningKey(keys[name]).publicKey.thumbprint === named);
  }

  function store(verified: Card): CardView {
    const card = { ...verified, boundTo: ownKeyOf(verified) };
    const text = JSON.stringify(card.credential);
    return change(({ cards }) => {
      const held = cards.find(({ credential }) => JSON.stringify(credential) === text);
      if (!held) cards.unshift(card);
      return viewOf(held ?? card);
    });
  }

  function cardWith(id: string): Card {
    const card = read().cards.find((card) => card.id === id);
    if (!card) throw new WalletError('UnknownCard', `This wallet has no card "${excerpt(id)}".`);
    return card;
  }

  function asHeld({ id, format, credential, document, types, typeIris, boundTo, issuerName }: Card): Held[] {
    // A Claim 169 code has no form of presentation.
    if (format === 'claim169') return [];
    const contexts = read().issuers.find(({ name }) => name === issuerName)?.contexts;
    const key = keyFor(boundTo ?? 'EdDSA');
    return [{ id, format, credential, document, types: [...types, ...typeIris], key, contexts }];
  }

  return {
    issuers: () => read().issuers,
    trustIssuer(issuer: WalletIssuer): void {
      const isOther = ({ name, url }: WalletIssuer) => name !== issuer.name && !(url && sameUrl(url, issuer.url ?? ''));
      change((contents) => (contents.issuers = [...contents.issuers.filter(isOther), issuer]));
    },
    verifiers: () => read().verifiers,
    trustVerifier(verifier: TrustedVerifier): void {
      const isOther = ({ clientId }: TrustedVerifier) => clientId !== verifier.clientId;
      change((contents) => (contents.verifiers = [...contents.verifiers.filter(isOther), verifier]));
    },
    distrust(who: string): void {
      change((contents) => {
        const count = () => contents.issuers.length + contents.verifiers.length;
        const before = count();
        contents.issuers = contents.issuers.filter(({ name, url }) => name !== who && !(url && sameUrl(url, who)));
        contents.verifiers = contents.verifiers.filter(({ clientId }) => clientId !== who);
        if (count() === before) throw new WalletError('InvalidInput', `This wallet does not trust "${excerpt(who)}".`);
      });
    },

    async download(offerText: string, how: DownloadOptions = {}): Promise<CardView> {
      const offer = await readOffer(offerText, options);
      // Before the one-time code is spent on a credential that would be thrown away.
      const issuer = read().issuers.find(({ url }) => url && sameUrl(url, offer.credential_issuer));
      if (!issuer) throw untrustedIssuer(offer.credential_issuer);
      const { credential, key } = await downloadCredential(offer, { keyFor, now: clock }, { ...options, ...how });
      const card = await verifiedCard({ kind: 'tokens', tokens: [credential] }, [issuer], clock());
      const named = holderKeyOf({ format: card.format, source: card.credential });
      if (named && named.thumbprint !== key.publicKey.thumbprint) {
        throw new WalletError(
          'InvalidCredential',
          "The credential is not stored: it is bound to another wallet's key.",
        );
      }
      return store(card);
    },
    async add(bytes: Uint8Array): Promise<CardView> {
      const presented: Presented = isPicture(bytes)
        ? { kind: 'code', bytes: await findCredentialCode(bytes) }
        : { kind: 'file', bytes };
      return store(await verifiedCard(presented, read().issuers, clock()));
    },

    cards: () => read().cards.map(viewOf),
    card: (id: string) => viewOf(cardWith(id)),
    credential: (id: string) => cardWith(id).credential,
    code: (id: string, label?: string) => codeOfCard(cardWith(id), label),
    remove(id: string): void {
      cardWith(id);
      change((contents) => (contents.cards = contents.cards.filter((card) => card.id !== id)));
    },

    async openRequest(invitation: string, cardId?: string): Promise<PendingRequest> {
      const { cards, verifiers } = read();
      const held = (cardId === undefined ? cards : [cardWith(cardId)]).flatMap(asHeld);
      return openRequest(invitation, held, { ...options, trustedVerifiers: verifiers });
    },
    openReaderRequest: (request: ReaderRequest, cardId: string) => answerReader(request, asHeld(cardWith(cardId))),
  };
}
