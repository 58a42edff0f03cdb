import { ZodError } from 'zod';
import { codeOf, isProblem, messageOf, type Failure } from '../base/problem.ts';
import { describeIssues } from '../base/schema.ts';
import { storageCause } from '../db/database.ts';

/** Any error, as a code and a sentence for the operator. */
export function describeFailure(error: unknown): Failure {
  if (isProblem(error)) return { code: error.code, message: error.message };
  if (error instanceof ZodError) return { code: 'bad-input', message: describeIssues(error) };
  if (codeOf(error)?.startsWith('SQLITE_')) {
    return { code: 'storage', message: `Nothing was changed, because ${storageCause(error)}.` };
  }
  return { code: 'failed', message: messageOf(error) };
}
