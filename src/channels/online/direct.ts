// Requests that wallets answer straight to this station.
import { isProblem, type Failure } from '../../base/problem.ts';
import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import {
  invitationOf,
  requestObject,
  sharedResponseId,
  type RequestTemplate,
} from '../../protocols/openid4vp/request.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { shownForMs } from './request-lifetime.ts';
import { createAnswers, unknownRequest } from './answers.ts';
import { createRequestBook, type Entry } from './sessions.ts';
import { requireOpen, vouches, type Reporter } from './single-use.ts';
import type { Display } from './state.ts';

interface Offer {
  template: RequestTemplate;
  tolerate: Profile['tolerate'];
}

export function createDirect(core: ChannelContext, report: Reporter, show: (display: Display) => void) {
  const book = createRequestBook(core.clock);
  let offer: Offer | undefined;
  let shown: Entry | undefined;

  function showNext(): void {
    shown = offer && book.open(offer.template, offer.tolerate);
    if (shown) show({ uri: invitationOf(shown.request) });
  }

  function replace(entry: Entry): void {
    if (entry === shown) showNext();
  }

  /** A wallet that fetches a part of a request has scanned it, so the next visitor gets another. */
  async function fetched(id: string): Promise<Entry> {
    const entry = book.byId(id);
    if (!entry) throw unknownRequest();
    try {
      requireOpen(entry);
    } catch (error) {
      if (isProblem(error)) await report.refused(error, entry);
      throw error;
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
      if (shown && shown.age() >= shownForMs) showNext();
    },
    /** A request that is never shown. */
    invite: (template: RequestTemplate) => invitationOf(book.open(template, []).request),
    routes: {
      take: createAnswers(core, book, report, replace),
      /** For an answer that was turned away unread. */
      refuse: (id: string, failure: Failure) => report.refused(failure, book.byId(id)),
      /** True if the body of a post to this id is worth reading. */
      expects: (id: string) =>
        id === sharedResponseId ? offer?.template.client.scheme === 'pre-registered' : book.byId(id) !== undefined,
      vouchesFor: (id: string) => vouches(book.byId(id)),
      requestObject: async (id: string, walletNonce?: string) =>
        requestObject((await fetched(id)).request, walletNonce),
      definition: async (id: string) => (await fetched(id)).request.template.query.definition,
    },
  };
}
