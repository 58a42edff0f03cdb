import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Wallet } from '../../wallet/wallet.ts';
import { dataDirOf, dataOption, jsonOption } from '../common.ts';
import { passphraseOption, readPassphrase } from '../secret-input.ts';

export interface WalletFlags {
  wallet?: string;
  data?: string;
  passphraseFile?: string;
  json?: boolean;
}

export const walletCommand = (parent: Command, name: string, description: string) =>
  parent
    .command(name)
    .description(description)
    .option('--wallet <file>', 'the wallet; by default wallet.json in the data folder')
    .addOption(passphraseOption())
    .addOption(dataOption())
    .addOption(jsonOption());

export async function walletOf(flags: WalletFlags): Promise<Wallet> {
  const path = flags.wallet ?? join(await dataDirOf(flags), 'wallet.json');
  const [{ fileVault }, { openWallet }] = await Promise.all([
    import('../../wallet/vault.ts'),
    import('../../wallet/wallet.ts'),
  ]);
  return openWallet(fileVault(path, await readPassphrase(flags, { twice: !existsSync(path) })));
}
