import type { Command } from 'commander';
import { registerCards } from '../wallet/cards.ts';
import { registerSharing } from '../wallet/sharing.ts';
import { registerTrust } from '../wallet/trust.ts';

export function register(program: Command): void {
  const wallet = program.command('wallet').description('the companion wallet: hold credentials, and present them');
  registerTrust(wallet);
  registerCards(wallet);
  registerSharing(wallet);
}
