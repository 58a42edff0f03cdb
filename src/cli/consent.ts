import { Option } from 'commander';
import { Problem } from '../base/problem.ts';
import { confirm, print, warn } from './common.ts';

export interface ConsentFlags {
  yes?: boolean;
  dryRun?: boolean;
}

export const yesOption = () => new Option('-y, --yes', 'go ahead without asking');
export const dryRunOption = () => new Option('--dry-run', 'show the preview, and change nothing');

/** With `--json` the preview goes to standard error, and only when there is a question to go with it. */
export function showPreview(lines: string[], flags: ConsentFlags & { json?: boolean }): void {
  if (!flags.json) print(...lines);
  else if (!flags.yes && !flags.dryRun) warn(lines.join('\n'));
}

/** After a preview: false for a dry run. A refusal throws, so that a script never takes it for success. */
export async function consents({ yes, dryRun }: ConsentFlags, question: string, flag = '--yes'): Promise<boolean> {
  if (dryRun) return false;
  if (yes || (await confirm(question))) return true;
  const hint = process.stdin.isTTY ? '' : ` There is no terminal to ask at: pass ${flag}.`;
  throw new Problem('not-confirmed', `Nothing was changed.${hint}`);
}
