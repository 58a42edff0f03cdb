import type { Reason } from '../credentials/findings.ts';
import { transact, storageCause } from '../db/database.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { DoorDisplay } from './display.ts';
import { doorReasons } from './reasons.ts';

const retryMs = 3000;

export interface LogWriter {
  /** Runs `write` in a transaction, which is durable on return. */
  commit<T>(write: () => T): T;
  /** Notes a decision that could not be written, and gives the reason to reject with. */
  failed(error: unknown): Reason;
  close(): void;
}

/** The door's writes. While they fail the screen says so; when they work again the log says what it missed. */
export function createLogWriter(folder: DataFolder, display: DoorDisplay): LogWriter {
  let outage: { since: string; cause: string; unlogged: number; retry: NodeJS.Timeout } | undefined;

  function commit<T>(write: () => T): T {
    const result = transact(folder.db, () => {
      if (outage) {
        const { since, cause, unlogged } = outage;
        folder.log.append({ kind: 'system', action: 'log-recovered', details: { since, cause, unlogged } });
      }
      return write();
    });
    if (outage) {
      clearInterval(outage.retry);
      outage = undefined;
      display.setLogProblem(undefined);
    }
    return result;
  }

  function retry(): void {
    try {
      commit(() => undefined);
    } catch {
      // Still failing, as the screen already says.
    }
  }

  return {
    commit,
    failed(error: unknown) {
      const cause = storageCause(error);
      outage ??= {
        since: folder.clock().toISOString(),
        cause,
        unlogged: 0,
        retry: setInterval(retry, retryMs).unref(),
      };
      outage.unlogged++;
      const reason = doorReasons.logFailed(cause);
      display.setLogProblem(reason.message);
      return reason;
    },
    close: () => clearInterval(outage?.retry),
  };
}
