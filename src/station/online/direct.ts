// Requests that wallets answer straight to this station.
import type { Reason } from '../../credentials/findings.ts';
import type { Profile } from '../../openid4vp/profiles.ts';
import { invitationOf, requestObject, type RequestTemplate } from '../../openid4vp/request.ts';
import type { Core } from '../core.ts';
import { closedBecause, createAnswers, sharedResponseId, unknownRequest } from './answers.ts';
import { createRequestBook, requestLifetimeMs, type Entry } from './request-book.ts';

// Whoever scans a code in its last moment on screen still has three minutes to answer it.
const shownForMs = requestLifetimeMs - 3 * 60_000;
const callsPerRequest = 100;

export interface Offer {
  template: RequestTemplate;
  tolerate: Profile['tolerate'];
}

interface Listeners {
  onInvitation: (uri: string) => void;
  onRefused: (reason: Reason) => void;
}

export function createDirect(core: Core, { onInvitation, onRefused }: Listeners) {
  const book = createRequestBook(core.clock);
  let offer: Offer | undefined;
  let shown: Entry | undefined;

  function showNext(): void {
    shown = offer && book.open(offer.template, offer.tolerate);
    if (shown) onInvitation(invitationOf(shown.request));
  }

  function replace(entry: Entry): void {
    if (entry === shown) showNext();
  }

  const answers = createAnswers(core, book, { onUsed: replace, onRefused });

  /** A wallet that fetches a part of a request has scanned it, so the next visitor gets another. */
  function fetched(id: string): Entry {
    const entry = book.byId(id);
    if (!entry) throw unknownRequest();
    const closed = closedBecause(entry, book);
    if (closed) {
      answers.refuse(id, closed);
      throw closed;
    }
    replace(entry);
    return entry;
  }

  return {
    /** Keeps a fresh request from this template on screen. Those shown before stay open until they expire. */
    offer(next: Offer | undefined): void {
      offer = next;
      showNext();
    },
    renewIfStale(): void {
      if (shown && book.ageOf(shown) >= shownForMs) showNext();
    },
    /** A request that is never shown. */
    invite: (template: RequestTemplate) => invitationOf(book.open(template, []).request),
    remembered: book.size,
    routes: {
      ...answers,
      /** True if the body of a post to this id is worth reading. */
      expects: (id: string) =>
        id === sharedResponseId ? offer?.template.client.scheme === 'pre-registered' : book.byId(id) !== undefined,
      /** True for the first calls that name a request from the screen: these are visitors, whatever their address. */
      vouchesFor(id: string): boolean {
        const entry = book.byId(id);
        return entry !== undefined && entry.calls++ < callsPerRequest;
      },
      requestObject: (id: string, walletNonce?: string) => requestObject(fetched(id).request, walletNonce),
      definition: (id: string) => fetched(id).request.template.query.definition,
    },
  };
}
