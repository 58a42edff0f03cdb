import type { Pass } from './pass.ts';

/** Letters and digits only, so that no name can lead out of a folder. */
export function fileNameOf({ id, person }: Pass): string {
  const words = person.fullName?.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return `${Array.from(words.join('-')).slice(0, 40).join('') || 'pass'}-${id.slice(0, 8)}`;
}
