import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import type { Command } from 'commander';
import { Problem } from '../../encoding/problem.ts';
import type { Wallet } from '../../wallet/wallet.ts';
import { dataDirOf, dataOption, jsonOption } from '../common.ts';

export interface WalletFlags {
  wallet?: string;
  data?: string;
  json?: boolean;
}

export const walletCommand = (parent: Command, name: string, description: string) =>
  parent
    .command(name)
    .description(description)
    .option('--wallet <file>', 'the wallet; by default wallet.json in the data folder')
    .addOption(dataOption())
    .addOption(jsonOption());

/** What is typed is not echoed. */
async function askSecret(question: string): Promise<string> {
  process.stderr.write(question);
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silence, terminal: true });
  return terminal.question('').finally(() => {
    terminal.close();
    process.stderr.write('\n');
  });
}

async function passphraseFor(path: string): Promise<string> {
  const given = process.env.LINTEL_WALLET_PASSPHRASE;
  if (given) return given;
  if (!process.stdin.isTTY) {
    throw new Problem('bad-input', 'The wallet is encrypted. Set LINTEL_WALLET_PASSPHRASE, or run this at a terminal.');
  }
  if (existsSync(path)) return askSecret('Wallet passphrase: ');
  const passphrase = await askSecret('A passphrase for the new wallet: ');
  if (passphrase !== (await askSecret('Again: '))) throw new Problem('bad-input', 'The two passphrases differ.');
  return passphrase;
}

export async function walletOf(flags: WalletFlags): Promise<Wallet> {
  const path = flags.wallet ?? join(await dataDirOf(flags), 'wallet.json');
  const [{ fileVault }, { openWallet }] = await Promise.all([
    import('../../wallet/vault.ts'),
    import('../../wallet/wallet.ts'),
  ]);
  return openWallet(fileVault(path, await passphraseFor(path)));
}
