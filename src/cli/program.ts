import { readFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { Command, CommanderError } from 'commander';
import { exitCodes, warn } from './common.ts';
import { watchStandardOutput } from './output.ts';

/** Loaded one by one, so that a command pays only for what it uses. */
const commands: Record<string, () => Promise<{ register(program: Command): void }>> = {
  start: () => import('./commands/start.ts'),
  demo: () => import('./commands/demo.ts'),
  serve: () => import('./commands/serve.ts'),
  verify: () => import('./commands/verify.ts'),
  trust: () => import('./commands/trust.ts'),
  policy: () => import('./commands/policy.ts'),
  audit: () => import('./commands/audit.ts'),
  backup: () => import('./commands/backup.ts'),
  restore: () => import('./commands/restore.ts'),
  hub: () => import('./commands/hub.ts'),
  issue: () => import('./commands/issue.ts'),
  passes: () => import('./commands/passes.ts'),
  people: () => import('./commands/people.ts'),
  wallet: () => import('./commands/wallet.ts'),
  radio: () => import('./commands/radio.ts'),
  doctor: () => import('./commands/doctor.ts'),
  'self-test': () => import('./commands/self-test.ts'),
  pin: () => import('./commands/pin.ts'),
};

function version(): string {
  const manifest = readFileSync(findPackageJSON(import.meta.url) ?? 'package.json', 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** `lintel` and `lintel --data DIR` mean `lintel start`. */
const impliesStart = (first: string | undefined) => first === undefined || /^--(?!help$|version$)/.test(first);

export async function run(argv: string[]): Promise<void> {
  watchStandardOutput();
  const words = impliesStart(argv[2]) ? ['start', ...argv.slice(2)] : argv.slice(2);
  const program = new Command('lintel')
    .description('A door for verifiable credentials')
    .version(version())
    .enablePositionalOptions()
    .exitOverride();
  try {
    const named = Object.entries(commands).filter(([name]) => name === words[0]);
    for (const [, load] of named.length > 0 ? named : Object.entries(commands)) (await load()).register(program);
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    if (!(error instanceof CommanderError)) {
      warn(`lintel: ${(await import('../runtime/failure.ts')).describeFailure(error).message}`);
    }
    process.exitCode = exitCodes.misuse;
  }
}
