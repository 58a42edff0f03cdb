// Inji Verify refuses in four shapes, and its clients tell the cases apart by them.
import { STATUS_CODES } from 'node:http';
import type { JsonObject } from '../../base/json.ts';

export type RefusalStatus = 400 | 401 | 404 | 405 | 413 | 415 | 429 | 500 | 503;

export class Refusal extends Error {
  readonly status: RefusalStatus;
  /** JSON, plain text, or nothing. */
  readonly body: JsonObject | string;

  constructor(status: RefusalStatus, body: JsonObject | string, message: string) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

export const coded = (status: RefusalStatus, errorCode: string, errorMessage: string) =>
  new Refusal(status, { errorCode, errorMessage }, errorMessage);

/** As Spring answers by itself, with a `message` added that names the cause. */
export const framework = (status: RefusalStatus, message: string, error = STATUS_CODES[status]) =>
  new Refusal(status, { timestamp: new Date().toISOString(), status, error, message }, message);

export const plain = (status: RefusalStatus, text: string, message = text) => new Refusal(status, text, message);
