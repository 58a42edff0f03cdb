import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import type { Findings } from '../../credentials/findings.ts';
import type { TrustedIssuer } from '../../credentials/trust-material.ts';
import { limits } from '../../base/limits.ts';
import { excerpt } from '../../base/problem.ts';
import type { Verdict } from '../../policy/verdict.ts';
import { createVerifier } from '../../credentials/threads/pool.ts';
import { cannotRead, dataDirOf, dataOption, exitCodes, instant, jsonOption, print, printJson } from '../common.ts';
import { warnOfNewStation } from '../existing-station.ts';
import { addRunOptions, readRunOptions, type RunOptions } from '../run-options.ts';

interface Flags extends RunOptions {
  data?: string;
  at?: Date;
  nonce?: string;
  audience?: string;
  json?: boolean;
}

/** Stops a little past the limit: that is enough for the refusal, however large the file is. */
async function readInput(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((length += chunk.length) > limits.fileBytes) break;
    }
  } catch (error) {
    throw cannotRead(path, error);
  }
  return Buffer.concat(chunks);
}

async function judge(bytes: Buffer, flags: Flags): Promise<Verdict> {
  const now = flags.at ?? new Date();
  const run = await readRunOptions(flags);
  const { nonce, audience } = flags;
  const binding = nonce === undefined && audience === undefined ? undefined : { nonce, audience };
  function examine(issuers: TrustedIssuer[]): Promise<Findings> {
    const verifier = createVerifier(
      () => issuers,
      () => now,
    );
    return verifier.verify({ kind: 'file', bytes }, binding).finally(() => verifier.close());
  }

  if (flags.data === undefined) {
    const [findings, { decide }, { defaultPolicy }] = await Promise.all([
      examine(run.extraTrust ?? []),
      import('../../policy/decide.ts'),
      import('../../policy/schema.ts'),
    ]);
    return decide(findings, run.policy ?? defaultPolicy, { now }).verdict;
  }
  await warnOfNewStation(flags);
  const { openDataFolder } = await import('../../runtime/data-folder.ts');
  const { openRules } = await import('../../packs/rules.ts');
  const folder = openDataFolder({ dataDir: await dataDirOf(flags), clock: () => now });
  try {
    const { trust, policy } = openRules(folder, run);
    return policy.judge(await examine(trust.issuers())).verdict;
  } finally {
    folder.close();
  }
}

const words = { accept: 'Accepted', review: 'Check', reject: 'Rejected' };

function printInWords({ decision, status, holder, reasons, credentials }: Verdict): void {
  print(`${words[decision]} (${status}; holder: ${holder})`, ...reasons.map(({ message }) => `  ${message}`));
  for (const { format, issuer, types, claims, unsigned, checks } of credentials) {
    const rows = [
      ['Format', format],
      ['Issuer', issuer],
      ['Types', types.join(', ')],
      [
        'Checks',
        Object.entries(checks)
          .map((check) => check.join(' '))
          .join(', '),
      ],
      ['Not signed', unsigned.join(', ')],
    ] as const;
    print(
      '',
      ...rows.filter(([, value]) => value).map(([name, value]) => `${name.padEnd(11)}${excerpt(value, 300)}`),
      ...Object.entries(claims).map(([name, value]) => `  ${excerpt(name)}: ${excerpt(JSON.stringify(value), 100)}`),
    );
  }
}

export function register(program: Command): void {
  const command = program
    .command('verify')
    .description('check one credential, presentation, QR text, image or PDF')
    .argument('<file>', 'the input, or - for standard input')
    .addOption(dataOption());
  addRunOptions(command)
    .option('--at <time>', 'judge as of this time', instant)
    .option('--nonce <nonce>', 'the nonce that a presentation must answer')
    .option('--audience <audience>', 'the verifier that a presentation must be meant for')
    .addOption(jsonOption())
    .addHelpText('after', '\nExits with 0 for accept, 1 for reject, 3 for review and 2 for misuse.')
    .action(async (path: string, flags: Flags) => {
      const verdict = await judge(await readInput(path), flags);
      (flags.json ? printJson : printInWords)(verdict);
      process.exitCode = exitCodes[verdict.decision];
    });
}
