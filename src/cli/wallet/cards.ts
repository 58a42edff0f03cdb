import { createInterface } from 'node:readline/promises';
import { Option, type Command } from 'commander';
import { signingAlgorithms, type SigningAlgorithm } from '../../crypto/signing-key.ts';
import type { CardView } from '../../wallet/cards.ts';
import { signInWithDeskCode, type SignIn } from '../../wallet/openid4vci/authorize.ts';
import { print, printJson, readInputFile, report, warn } from '../common.ts';
import { saveFile } from '../output.ts';
import { walletCommand, walletOf, type WalletFlags } from './open.ts';

interface DownloadFlags extends WalletFlags {
  deskCode?: string;
  txCode?: string;
  algorithm?: SigningAlgorithm;
}

export const cardLine = ({ id, type, format, issuer, name }: CardView) =>
  `${id}  ${type} (${format}) from ${issuer}${name ? `: ${name}` : ''}`;

const signInWithBrowser: SignIn = async (url) => {
  warn(`Sign in at this address:\n${url}`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return terminal.question('Paste the address that it sends you on to: ').finally(() => terminal.close());
};

async function download(offer: string, flags: DownloadFlags): Promise<void> {
  const { deskCode, txCode: transactionCode, algorithm } = flags;
  const signIn = deskCode ? signInWithDeskCode(deskCode) : process.stdin.isTTY ? signInWithBrowser : undefined;
  const card = await (await walletOf(flags)).download(offer, { algorithm, transactionCode, signIn });
  report(flags, card, cardLine(card));
}

async function showCode(id: string, label: string | undefined, flags: WalletFlags & { png?: string }): Promise<void> {
  const text = (await walletOf(flags)).code(id, label);
  const { png } = flags;
  if (png)
    await saveFile(png, [(await import('../../media/qr/write.ts')).qrPng(text)], [flags.wallet, flags.passphraseFile]);
  report(flags, { text, png }, png ? `The code is in ${png}.` : text);
}

export function registerCards(wallet: Command): void {
  walletCommand(wallet, 'download <offer>', "download a credential; the offer is its QR code's text")
    .option('--desk-code <code>', 'the one-time code that signs in at a Lintel station')
    .option('--tx-code <code>', 'the transaction code, if the offer asks for one')
    .addOption(new Option('--algorithm <algorithm>', 'the key to bind it to').choices(signingAlgorithms))
    .action(download);

  walletCommand(wallet, 'add <file>', 'store a saved credential, or the code in an image or PDF').action(
    async (file: string, flags: WalletFlags) => {
      const bytes = readInputFile(file);
      const card = await (await walletOf(flags)).add(bytes);
      report(flags, card, cardLine(card));
    },
  );

  walletCommand(wallet, 'list', 'list the cards').action(async (flags: WalletFlags) => {
    const cards = (await walletOf(flags)).cards();
    report(flags, { cards }, ...(cards.length ? cards.map(cardLine) : ['This wallet has no cards.']));
  });

  walletCommand(wallet, 'show <card>', "show a card's claims").action(async (id: string, flags: WalletFlags) => {
    const card = (await walletOf(flags)).card(id);
    const claims = card.claims.map(({ name, value }) => `  ${name}: ${value}`);
    report(flags, card, cardLine(card), ...claims, `Codes: ${card.codes.join(', ')}`);
  });

  walletCommand(wallet, 'code <card> [label]', 'print a Claim 169 code, or with the label pixelpass the whole card')
    .option('--png <file>', 'write it as an image')
    .action(showCode);

  walletCommand(wallet, 'export <card>', 'print the credential').action(async (id: string, flags: WalletFlags) => {
    const credential = (await walletOf(flags)).credential(id);
    if (typeof credential === 'string' && !flags.json) print(credential);
    else printJson(credential);
  });

  walletCommand(wallet, 'remove <card>', 'delete a card').action(async (id: string, flags: WalletFlags) => {
    (await walletOf(flags)).remove(id);
    report(flags, { removed: id }, `The card ${id} is deleted.`);
  });
}
