import { isObject, isText } from '../base/json.ts';
import type { Database } from '../db/database.ts';
import { hashText, type EntryRow } from '../runtime/audit-entry.ts';
import { readRows, type OnProgress } from './read.ts';

export interface Fault {
  code: 'altered' | 'missing' | 'out-of-order' | 'cut-off' | 'not-signed' | 'wrong-signer';
  /** The first entry that is not as it was written, where one can be named. */
  seq?: number;
  message: string;
}

export interface Head {
  seq: number;
  hash: string;
}

export const altered = (seq: number, how = 'has been altered'): Fault => ({
  code: 'altered',
  seq,
  message: `Entry ${seq} ${how}.`,
});

export const cutOff = (seq: number): Fault => ({
  code: 'cut-off',
  seq,
  message: `Entry ${seq} and all after it are missing.`,
});

function readBody(text: string) {
  try {
    const body: unknown = JSON.parse(text);
    return isObject(body) ? body : undefined;
  } catch {
    return undefined;
  }
}

export const retentionAction = 'personal-data-erased';

/** Takes one log's rows in order. With `gaps`, as in a filtered export, only neighbours have to link. */
export function followChain({ firstSeq = 1, gaps = false } = {}) {
  let head: Head | undefined = firstSeq === 1 ? { seq: 0, hash: '' } : undefined;
  let erasedBefore = '';
  let latestErased: { seq: number; time: string } | undefined;

  function next(row: EntryRow): Fault | undefined {
    const expected = head ? head.seq + 1 : firstSeq;
    const body = hashText(row.body) === row.hash ? readBody(row.body) : undefined;
    if (row.seq > expected && !gaps && body) {
      return { code: 'missing', seq: expected, message: `Entry ${expected} is missing or out of place.` };
    }
    if (!body) return altered(gaps ? row.seq : expected);
    if (body.seq !== row.seq || row.seq < expected) {
      return { code: 'out-of-order', seq: row.seq, message: `Entry ${row.seq} is repeated or out of place.` };
    }
    // This row agrees with its own hash, so the likely forgery is the one before it, hashed anew.
    if (head && row.seq === expected && body.previous !== head.hash) {
      return head.seq ? altered(head.seq, `is not the one that entry ${row.seq} was written after`) : altered(row.seq);
    }
    if (row.personal !== null && hashText(row.personal) !== body.personalHash) return altered(row.seq);

    if (row.personal === null && body.personalHash && isText(body.time) && body.time > (latestErased?.time ?? '')) {
      latestErased = { seq: row.seq, time: body.time };
    }
    const before = body.action === retentionAction && isObject(body.details) ? body.details.before : undefined;
    if (isText(before) && before > erasedBefore) erasedBefore = before;
    head = { seq: row.seq, hash: row.hash };
    return undefined;
  }

  return {
    next,
    head: () => head ?? { seq: firstSeq - 1, hash: '' },
    /** After the last row: personal data may be gone only where an entry of the log says so. */
    unloggedErasure: () =>
      latestErased && latestErased.time >= erasedBefore
        ? altered(latestErased.seq, 'has lost its personal data, and retention did not erase it')
        : undefined,
  };
}

export type ChainReport = { intact: true; entries: number; head: Head } | { intact: false; fault: Fault };

/** Also takes in what is written meanwhile, so that retention running beside it is no fault. */
export async function verifyLog(db: Database, lastSeq: () => number, onProgress?: OnProgress): Promise<ChainReport> {
  const chain = followChain();
  let after: number | undefined;
  for (let pass = 0; pass < 2; pass++) {
    const written = lastSeq();
    for await (const rows of readRows(db, {}, { after, onProgress: pass ? undefined : onProgress })) {
      for (const row of rows) {
        const fault = chain.next(row);
        if (fault) return { intact: false, fault };
      }
    }
    after = chain.head().seq;
    if (after < written) return { intact: false, fault: cutOff(after + 1) };
  }
  const fault = chain.unloggedErasure();
  return fault ? { intact: false, fault } : { intact: true, entries: chain.head().seq, head: chain.head() };
}
