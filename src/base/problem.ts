import type { ProblemCode } from './problem-codes.ts';

/**
 * A failure that its user can act on. `message` names the cause and holds no credential or key.
 * A subclass sets `Code` for a protocol that has error codes of its own.
 */
export class Problem<Code extends string = ProblemCode> extends Error {
  override name = 'Problem';
  readonly code: Code;

  constructor(code: NoInfer<Code>, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A `Problem` as plain data. */
export interface Failure {
  code: ProblemCode;
  message: string;
}

export const isProblem = (error: unknown): error is Problem => error instanceof Problem;

export const malformed = (message: string) => new Problem('malformed', message);

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Node's and SQLite's `error.code`. */
export const codeOf = (error: unknown) =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

/** Untrusted text made fit for one line of a message: short, with no control or direction characters. */
export function excerpt(text: string, length = 80): string {
  const line = text.slice(0, length).replace(/[\p{Cc}\p{Cf}]/gu, '\uFFFD');
  return text.length > length ? `${line}…` : line;
}
