// The API's requests and results. They hold credentials, so they stay in memory, and not for long.
import type { Definition } from '../../protocols/openid4vp/definition/schema.ts';
import type { WalletError } from '../../protocols/openid4vp/wallet-error.ts';
import type { ClaimlessVerdict } from '../../policy/verdict.ts';
import type { CheckIn } from '../../door/attempt.ts';
import { requestLifetimeMs, type Stopwatch } from '../online/request-lifetime.ts';
import type { SingleUse } from '../online/single-use.ts';
import type { Checked } from './checks.ts';

export interface Presentation {
  credentials: Checked[];
  verdict: ClaimlessVerdict;
  mode: CheckIn['event']['mode'];
  waiveStatus?: CheckIn['waiveStatus'];
  /** A fault of the submission that the second version reports as an error. */
  fault?: 'TOKEN_MATCHING_FAILED' | 'INVALID_VP_TOKEN';
}

export type Outcome = ({ kind: 'presentation' } & Presentation) | ({ kind: 'error' } & WalletError);

interface Kept {
  id: string;
  transactionId: string;
  elapsedMs: Stopwatch;
}

export interface ApiRequest extends Kept, SingleUse {
  kind: 'request';
  clientId: string;
  nonce: string;
  definition: Definition;
  definitionId?: string;
  /** Where wallets found the API when the request was made. */
  baseUrl: string;
  issuedAt: Date;
  acceptsUnsigned: boolean;
  needsResponseCode: boolean;
  responseCode?: { value: string; elapsedMs: Stopwatch; used: boolean };
  /** Set once it is in the log. */
  outcome?: Outcome;
  /** The status calls that wait for it. */
  waiting: Set<() => void>;
}

interface SubmittedCredential extends Kept {
  kind: 'credential';
  checked: Checked;
  mode: Presentation['mode'];
}

type Item = ApiRequest | SubmittedCredential;

const keptForMs = 3 * requestLifetimeMs;
const mostItems = 2000;
const mostBytes = 32 * 1024 * 1024;

const isDone = (item: Item) =>
  item.kind === 'credential' || item.outcome !== undefined || item.elapsedMs() >= requestLifetimeMs;

export function wake({ waiting }: ApiRequest): void {
  for (const resume of waiting) resume();
}

export interface Transactions {
  /** Adds an item, or counts it again when it has grown. The oldest that is done makes room. */
  keep(item: Item): void;
  request(id: string | undefined): ApiRequest | undefined;
  /** The oldest first. */
  where(test: (item: Item) => boolean): Item[];
  forgetOld(): void;
  clear(): void;
}

export function createTransactions(): Transactions {
  const items = new Map<string, Item>();
  const sizes = new WeakMap<Item, number>();
  let bytes = 0;

  function drop(item: Item): void {
    items.delete(item.id);
    bytes -= sizes.get(item) ?? 0;
    if (item.kind === 'request') wake(item);
  }

  return {
    keep(item: Item): void {
      const size = JSON.stringify(item).length;
      bytes += size - (items.has(item.id) ? (sizes.get(item) ?? 0) : 0);
      sizes.set(item, size);
      items.set(item.id, item);
      while (items.size > mostItems || bytes > mostBytes) {
        const others = () => items.values().filter((other) => other !== item);
        const oldest = others().find(isDone) ?? others().next().value;
        if (!oldest) return;
        drop(oldest);
      }
    },
    request(id: string | undefined): ApiRequest | undefined {
      const item = items.get(id ?? '');
      return item?.kind === 'request' ? item : undefined;
    },
    where: (test: (item: Item) => boolean) => [...items.values().filter(test)],
    forgetOld(): void {
      for (const item of items.values()) {
        if (item.elapsedMs() < keptForMs) return;
        drop(item);
      }
    },
    clear(): void {
      for (const item of items.values()) drop(item);
    },
  };
}
