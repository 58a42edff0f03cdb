import { signCheckpoint } from '../audit/export/log-source.ts';
import { cursorFor, type FetchRound } from './fetch-round.ts';
import type { Connection } from './postgres/connection.ts';
import { takeCursor } from './postgres/cursor.ts';
import { reportDoor } from './postgres/doors.ts';
import { forgetMovements, pullMovements, sendMovements } from './postgres/movements.ts';
import { migrateHub } from './postgres/schema.ts';
import { locate, upload, type LocalLog } from './postgres/upload.ts';
import { forgetUses, pullUses, warmUp } from './postgres/uses.ts';
import type { Audit } from '../audit/audit.ts';
import { transact } from '../db/database.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { openSharedAdmissions } from './admissions.ts';
import type { SharedRules } from './shared-rules.ts';
import { describeDoor } from './door-report.ts';
import { openAttendance } from '../people/attendance.ts';
import type { UseExpiry } from '../people/use-retention.ts';

export interface SyncParts {
  audit: Pick<Audit, 'today'>;
  retention: { useExpiry(): UseExpiry | undefined };
  admissions: ReturnType<typeof openSharedAdmissions>;
  rules: SharedRules;
  /** Outlives the connection, so that a gap in the network does not have the whole day fetched again. */
  fetched: { last?: FetchRound };
}

const movementsAtOnce = 500;
const uploadMs = 500;
const reportEveryMs = 5000;
const forgetEveryMs = 3_600_000;

/** What a station and its hub tell each other over one connection. Every step is safe to repeat. */
export async function startSync(folder: DataFolder, connection: Connection, parts: SyncParts) {
  const { audit, retention, admissions, rules, fetched } = parts;
  const { query } = connection;
  const { db, log, stationId } = folder;
  const local: LocalLog = {
    db,
    log,
    stationId,
    signCheckpoint: (seq, firstSeq) => signCheckpoint(folder, seq, firstSeq),
  };
  let reported = { at: -Infinity, seq: -1 };
  let forgotAt = -Infinity;
  // A server that recovers from a crash may use a transaction id again.
  delete fetched.last?.cursor.oldestTransaction;
  const attendance = openAttendance(folder);

  /** Movements go first, so that a use that was undone is gone before the one that followed it arrives. */
  async function sendUnsent(): Promise<void> {
    const { movements } = attendance;
    for (let more = true; more;) {
      const batch = movements.unsent(movementsAtOnce);
      if (!batch.length) break;
      await sendMovements(query, stationId, batch);
      transact(db, () => batch.forEach((movement) => movements.sent(movement)));
      more = batch.length === movementsAtOnce;
    }
    await admissions.sendUnsent(query);
  }

  async function report(): Promise<void> {
    const now = { at: performance.now(), seq: log.lastSeq() };
    if (now.seq === reported.seq && now.at < reported.at + reportEveryMs) return;
    await reportDoor(query, describeDoor(folder, (await audit.today()).counts));
    reported = now;
  }

  async function forgetOldUses(): Promise<void> {
    const expiry = retention.useExpiry();
    if (!expiry || performance.now() < forgotAt + forgetEveryMs) return;
    await forgetUses(query, stationId, expiry);
    await forgetMovements(query, stationId, expiry.before);
    forgotAt = performance.now();
  }

  await migrateHub(connection);
  await admissions.agreeKey(query);
  await report();
  await warmUp(query, stationId);
  let position = await locate(query, local);

  async function sendLog(): Promise<void> {
    position = await upload(query, local, position, performance.now() + uploadMs);
    await report();
  }

  return {
    /** First, since the doors' decisions rest on it. */
    async exchangeUses(): Promise<void> {
      await sendUnsent();
      const expiry = retention.useExpiry();
      const since = expiry?.before;
      const round = { cursor: await takeCursor(query), key: attendance.key.pseudonym(''), since };
      const cursor = cursorFor(round, fetched.last);
      await pullUses(query, stationId, cursor, expiry, admissions.learn);
      await pullMovements(query, stationId, { cursor, since }, (told) => attendance.learn(told));
      fetched.last = round;
    },
    async exchangeRest(): Promise<void> {
      await sendLog();
      await rules.exchange(query);
      await forgetOldUses();
    },
    async farewell(): Promise<void> {
      await sendUnsent();
      await sendLog();
    },
  };
}
