import type { ZodError, ZodType } from 'zod';
import { excerpt, Problem } from './problem.ts';

export function describeIssues({ issues }: ZodError): string {
  const lines = issues.slice(0, 3).map(({ path, message }) => {
    // A message that ends in a full stop is one of ours, and stands alone.
    return path.length && !message.endsWith('.') ? `${path.join('.')}: ${message}` : message;
  });
  return excerpt(lines.join('; '), 400);
}

export function parseWith<T>(schema: ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (!result.success) throw new Problem('bad-input', `${what} cannot be used. ${describeIssues(result.error)}`);
  return result.data;
}
