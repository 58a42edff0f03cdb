import { createHash } from 'node:crypto';
import { isText, parseJsonObject, type JsonObject } from '../../base/json.ts';
import { Problem } from '../../base/problem.ts';
import { sameFingerprint } from '../../crypto/public-key.ts';
import { altered, cutOff, followChain, type Fault } from '../chain.ts';
import type { EntryRow } from '../../runtime/audit-entry.ts';
import { isUnfiltered, type Filter } from '../filter.ts';
import { checkpoints, headerSchema, seals, signedFormat } from './signed.ts';
import { textLines } from '../../base/text-lines.ts';

type Checkpoint = NonNullable<ReturnType<typeof checkpoints.read>>;

export type ExportReport =
  | {
      intact: true;
      entries: number;
      createdAt: string;
      filter: Filter;
      /** Of the station that made the export. */
      fingerprint: string;
      /** False when no fingerprint was given to compare it with: anyone can sign a file with a key of their own. */
      signerChecked: boolean;
      logs: Checkpoint[];
    }
  | { intact: false; fault: Fault & { line?: number; stationId?: string } };

const notSigned: Fault = { code: 'not-signed', message: 'This is not a signed export, or its first line is gone.' };
const changed = (message: string): Fault => ({ code: 'altered', message });

function readLine(line: string): JsonObject | undefined {
  try {
    return parseJsonObject(line);
  } catch {
    return undefined;
  }
}

/** Holds one log's rows against its station's checkpoint. */
export function followCheckpoint(checkpoint: Checkpoint, gaps = false) {
  const chain = followChain({ firstSeq: checkpoint.firstSeq, gaps });
  return {
    checkpoint,
    head: chain.head,
    next(row: EntryRow): Fault | undefined {
      const fault = chain.next(row);
      if (fault) return fault;
      if (row.seq > checkpoint.seq) return altered(row.seq, 'was added after the station signed its log');
      if (row.seq === checkpoint.seq && row.hash !== checkpoint.hash) {
        return altered(row.seq, 'or one before it is not what the station signed');
      }
      return undefined;
    },
    end: () => (!gaps && chain.head().seq < checkpoint.seq ? cutOff(chain.head().seq + 1) : undefined),
  };
}

function asRow({ hash, personal, ...body }: JsonObject): EntryRow | undefined {
  if (!isText(hash) || typeof body.seq !== 'number') return undefined;
  return { seq: body.seq, body: JSON.stringify(body), personal: personal ? JSON.stringify(personal) : null, hash };
}

function exportChecker(expectedFingerprint: string | undefined) {
  const digest = createHash('sha256');
  const logs: ReturnType<typeof followCheckpoint>[] = [];
  let header: { createdAt: string; filter: Filter } | undefined;
  let fingerprint: string | undefined;
  let entries = 0;

  function takeHeader(value: JsonObject | undefined): Fault | undefined {
    if (value?.format !== signedFormat.format) return notSigned;
    if (typeof value.version === 'number' && value.version > signedFormat.version) {
      throw new Problem('newer-data', 'This export was written by a newer Lintel. Update Lintel to check it.');
    }
    header = headerSchema.safeParse(value).data;
    return header ? undefined : changed('The first line has been altered.');
  }

  function takeSeal(token: string): Fault | undefined {
    const seal = seals.read(token);
    if (!seal) return changed('The signature has been altered.');
    if (expectedFingerprint !== undefined && !sameFingerprint(seal.fingerprint, expectedFingerprint)) {
      return {
        code: 'wrong-signer',
        message: `It was signed by another station, with the fingerprint ${seal.fingerprint}.`,
      };
    }
    if (entries < seal.entries) {
      return { code: 'missing', message: `It was signed with ${seal.entries} entries, and now has ${entries}.` };
    }
    if (seal.sha256 !== digest.digest('hex')) return changed('The file is not what the station signed.');
    fingerprint = seal.fingerprint;
    return undefined;
  }

  function take(line: string): Fault | undefined {
    if (fingerprint) return changed('Something has been added after the signature.');
    const value = readLine(line);
    const log = logs.at(-1);
    if (header && isText(value?.seal)) return log?.end() ?? takeSeal(value.seal);
    digest.update(`${line}\n`);
    if (!header) return takeHeader(value);
    if (isText(value?.checkpoint)) {
      const checkpoint = checkpoints.read(value.checkpoint);
      const fault = log?.end();
      if (fault || !checkpoint) return fault ?? changed("A station's checkpoint has been altered.");
      logs.push(followCheckpoint(checkpoint, !isUnfiltered(header.filter)));
      return undefined;
    }
    if (!log) return changed("The station's checkpoint is missing.");
    entries++;
    const row = value && asRow(value);
    return row ? log.next(row) : changed(`What follows entry ${log.head().seq} is damaged or cut off.`);
  }

  function report(): ExportReport {
    if (!header) return { intact: false, fault: notSigned };
    if (!fingerprint) {
      const message = `The file is cut off after entry ${logs.at(-1)?.head().seq ?? 0}: its signature is missing.`;
      return { intact: false, fault: { code: 'cut-off', message } };
    }
    const signerChecked = expectedFingerprint !== undefined;
    return { intact: true, entries, ...header, fingerprint, signerChecked, logs: logs.map((log) => log.checkpoint) };
  }

  return { take, report, stationId: () => logs.at(-1)?.checkpoint.stationId };
}

/** Needs nothing but the file. Reads it once, in constant memory. */
export async function verifySignedExport(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  expectedFingerprint?: string,
): Promise<ExportReport> {
  const checker = exportChecker(expectedFingerprint);
  let line = 0;
  for await (const lines of textLines(chunks)) {
    for (const text of lines) {
      line++;
      const fault = text.trim() ? checker.take(text.trim()) : undefined;
      if (fault) return { intact: false, fault: { ...fault, line, stationId: checker.stationId() } };
    }
  }
  return checker.report();
}
