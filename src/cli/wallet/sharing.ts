import { Option, type Command } from 'commander';
import { requireTextFile } from '../../base/bytes.ts';
import { Problem } from '../../base/problem.ts';
import type { Platform } from '../../protocols/tuvali/wallet-platforms.ts';
import type { ConsentRequest } from '../../wallet/openid4vp/answer.ts';
import type { Wallet } from '../../wallet/wallet.ts';
import { confirm, exitCodes, readInputFile, report, warn, wholeNumber } from '../common.ts';
import { cardLine } from './cards.ts';
import { walletCommand, walletOf, type WalletFlags } from './open.ts';

interface ShareFlags extends WalletFlags {
  card?: string;
  radio: string;
  platform: Platform;
  mtu?: number;
}

async function credentialToShare(file: string | undefined, flags: ShareFlags) {
  if (file !== undefined && flags.card === undefined) return requireTextFile(readInputFile(file), file);
  if (file === undefined && flags.card !== undefined) return (await walletOf(flags)).credential(flags.card);
  throw new Problem('bad-input', 'Give either a file or a --card to share.');
}

async function share(uri: string, file: string | undefined, flags: ShareFlags): Promise<void> {
  if (/^openid4vp:\/\/authorize/i.test(uri)) {
    throw new Problem('bad-input', 'That is the online code. Answer it with: lintel wallet present');
  }
  const credential = await credentialToShare(file, flags);
  const { shareOverBluetooth } = await import('../../wallet/bluetooth/share.ts');
  const { radio, platform, mtu: systemMtu } = flags;
  const status = await shareOverBluetooth({ uri, credential, radio, platform, systemMtu });
  report(flags, { status }, status === 'accepted' ? 'Accepted' : 'Rejected');
  process.exitCode = status === 'accepted' ? exitCodes.accept : exitCodes.reject;
}

function consentLines(wallet: Wallet, { verifier, purpose, shares }: ConsentRequest): string[] {
  return [
    `${new URL(verifier.responseUri).host} asks${verifier.name ? `, calling itself "${verifier.name}",` : ''} for:`,
    ...shares.map(({ cardId, claims }) => {
      const shown = claims ? claims.join(', ') || 'no personal claims' : 'the whole card';
      return `  ${cardLine(wallet.card(cardId))} (${shown})`;
    }),
    ...(purpose ? [`Its stated purpose: ${purpose}`] : []),
  ];
}

async function present(uri: string, flags: WalletFlags & { card?: string; yes?: boolean }): Promise<void> {
  const wallet = await walletOf(flags);
  const request = await wallet.openRequest(uri, flags.card);
  warn(consentLines(wallet, request.consent).join('\n'));
  if (flags.yes ?? (await confirm('Share?'))) {
    const { body } = await request.share();
    report(flags, { shared: true, ...request.consent, reply: body }, 'Shared. The door shows the decision.');
    return;
  }
  await request.decline();
  report(
    flags,
    { shared: false, ...request.consent },
    `Nothing was shared.${process.stdin.isTTY ? '' : ' To agree, add --yes.'}`,
  );
  process.exitCode = exitCodes.reject;
}

export function registerSharing(wallet: Command): void {
  walletCommand(wallet, 'share <uri> [file]', 'send a credential by Bluetooth; exit 0 accepted, 1 rejected')
    .option('--card <card>', 'a card of the wallet, in place of a file')
    .option('--radio <radio>', 'auto, hci:N, uart:PORT or socket:PATH', 'auto')
    .addOption(
      new Option('--platform <platform>', 'which Inji to behave as').choices(['android', 'ios']).default('android'),
    )
    .option('--mtu <n>', 'the MTU that an iPhone asks for', wholeNumber(23, 517))
    .action(share);

  walletCommand(wallet, 'present <uri>', 'answer an OpenID4VP request; exit 1 if declined')
    .option('--card <card>', 'the card to show; by default the newest that fits')
    .option('--yes', 'agree to share without being asked')
    .action(present);
}
