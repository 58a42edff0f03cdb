// `lintel trust source`: published lists of issuers.
import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { Problem } from '../base/problem.ts';
import type { SourceProposal } from '../trust/published/add-source.ts';
import type { IssuerMenu } from '../trust/published/formats/mimoto.ts';
import { knownLists } from '../trust/published/known-lists.ts';
import { openMenuStore, type MenuSummary } from '../trust/published/menu-store.ts';
import { openSourceStore, type Trusting } from '../trust/published/source-store.ts';
import { describeEntries } from '../trust/published/summary.ts';
import { confirm, instant, print, printJson, readInputFile, repeated, report } from './common.ts';
import { consents, dryRunOption, showPreview, yesOption, type ConsentFlags } from './consent.ts';
import { rulesCommand, withRules, type RulesFlags } from './rules-command.ts';
import { entryLines, issuerLines, sourceLines } from './trust-text.ts';

interface ChoiceFlags extends RulesFlags {
  name?: string;
  unknownRevocation?: 'accept' | 'policy';
  off?: string[];
  on?: string[];
}

interface AddFlags extends ChoiceFlags, ConsentFlags {
  signer?: string;
  at?: Date;
  issuer?: string[];
}

const choicesOf = ({ name, unknownRevocation, off, on }: ChoiceFlags) => ({
  ...{ name, off, on },
  acceptUnknownRevocation: unknownRevocation && unknownRevocation === 'accept',
});

const unknownRevocationQuestion =
  'The door cannot tell whether one of these issuers has cancelled a credential. Accept such visitors, instead of sending each to the attendant?';

async function addList({ preview, accept }: SourceProposal, flags: AddFlags): Promise<void> {
  const { source, issuers, unconfirmedSigner, changes } = preview;
  const withdrawn = (changes?.removed ?? []).map((entry) => `  No longer listed: ${entry}`);
  showPreview([...sourceLines(source), ...entryLines(issuers), ...withdrawn], flags);
  // `--yes` cannot stand for a comparison of fingerprints that nobody made.
  const trusted =
    unconfirmedSigner === undefined
      ? await consents(flags, 'Trust the issuers on this list?')
      : !flags.dryRun &&
        (await confirm(
          `Is the signer's fingerprint the one that the list's provider publishes for "${unconfirmedSigner}"?`,
        ));
  if (!trusted && !flags.dryRun) {
    const remedy = "Pass --signer with the certificate or fingerprint that the list's provider publishes.";
    throw new Problem('not-confirmed', `The list's signer is not confirmed. Nothing was changed. ${remedy}`);
  }
  const choices = choicesOf(flags);
  if (trusted && !flags.yes && !changes) choices.acceptUnknownRevocation ??= await confirm(unknownRevocationQuestion);
  const stored = trusted ? accept({ ...choices, signerConfirmed: true }) : source;
  if (flags.json) printJson({ trusted, ...preview, source: stored });
  else if (trusted) print(`${stored.name} is added. Entries that are trusted to issue: ${stored.entries}.`);
}

async function addFromMenu(rules: Trusting, menu: IssuerMenu, flags: AddFlags): Promise<void> {
  if (!flags.issuer) {
    const lines = menu.issuers.map(({ id, name, address }) => `${id}: ${name}, at ${address}`);
    const source = flags.yes && !flags.dryRun ? openMenuStore(rules).note(menu) : undefined;
    const skipped = `Left out for want of a usable address: ${menu.skipped}`;
    const added = source
      ? [`${source.name} is added. It is a menu: only what you choose with --issuer ID is trusted.`]
      : [];
    report(flags, { trusted: false, menu, source }, ...lines, skipped, ...added);
    if (flags.dryRun || source) return;
    throw new Problem('not-confirmed', 'This list is a menu. Choose from it with --issuer ID. Nothing was changed.');
  }
  const { proposeTicked } = await import('../trust/published/ticked-issuers.ts');
  const { preview, accept } = await proposeTicked(rules, menu, flags.issuer);
  const [failure] = preview.failures;
  if (failure) throw new Problem('no-key', `${failure.name}: ${failure.message} Nothing was changed.`);
  showPreview(preview.issuers.flatMap(issuerLines), flags);
  const trusted = await consents(flags, 'Trust these issuers?');
  if (trusted) accept();
  if (flags.json) printJson({ trusted, issuers: preview.issuers });
  else if (trusted) print(...preview.issuers.map(({ name }) => `${name} is trusted.`));
}

async function add(list: string, flags: AddFlags): Promise<void> {
  const isAddress = (/^https?:\/\//i.test(list) || knownLists.some(({ id }) => id === list)) && !existsSync(list);
  const isFingerprint = (word: string) => /^[\da-f\s:]{40,}$/i.test(word) && !existsSync(word);
  const request = {
    ...(isAddress ? { address: list } : { file: readInputFile(list) }),
    signer: flags.signer === undefined || isFingerprint(flags.signer) ? flags.signer : readInputFile(flags.signer),
    at: flags.at,
  };
  const { proposeSource } = await import('../trust/published/add-source.ts');
  await withRules(flags, async (rules) => {
    const found = await proposeSource(rules, request);
    await ('menu' in found ? addFromMenu(rules, found.menu, flags) : addList(found, flags));
  });
}

const menuLines = ({ id, name, issuers }: MenuSummary) => [
  name,
  `  ${'id'.padEnd(15)}${id}`,
  `  ${'ticked'.padEnd(15)}${issuers.join(', ') || 'none'}`,
];

const list = (flags: RulesFlags) =>
  withRules(flags, (rules) => {
    const sources = openSourceStore(rules).list();
    const menus = openMenuStore(rules).list();
    const text = [...sources.map(sourceLines), ...menus.map(menuLines)].map((lines) => lines.join('\n')).join('\n\n');
    report(
      flags,
      { sources: [...sources, ...menus] },
      text || 'No list is trusted. Add one with "lintel trust source add".',
    );
  });

const show = (wanted: string, flags: RulesFlags) =>
  withRules(flags, (rules) => {
    const menu = openMenuStore(rules).find(wanted);
    if (menu) {
      const ticked = rules.trust.list().filter(({ id }) => menu.issuers.includes(id));
      report(flags, { issuers: ticked }, ...ticked.flatMap(issuerLines));
      return;
    }
    const issuers = describeEntries(openSourceStore(rules).choose(wanted));
    report(flags, { issuers }, ...entryLines(issuers));
  });

const change = (wanted: string, flags: ChoiceFlags) =>
  withRules(flags, (rules) => {
    const source = openSourceStore(rules).change(wanted, choicesOf(flags));
    report(flags, { source }, ...sourceLines(source));
  });

const remove = (wanted: string, flags: RulesFlags) =>
  withRules(flags, (rules) => {
    const menus = openMenuStore(rules);
    const menu = menus.find(wanted);
    if (menu) menus.remove(menu);
    const { id, name } = menu ?? openSourceStore(rules).remove(wanted);
    report(flags, { removed: id }, `${name} is no longer trusted.`);
  });

const withChoices = (command: Command) =>
  command
    .option('--name <name>', 'its name on the Trust screen')
    .option('--off <fingerprint>', 'switch this entry off (repeatable)', repeated)
    .addOption(
      new Option(
        '--unknown-revocation <choice>',
        'accept credentials whose status lists are not held, or leave it to the policy',
      ).choices(['accept', 'policy']),
    );

export function registerSources(trust: Command): void {
  const source = trust.command('source').description('trust the issuers on a published list');
  const held = (name: string, description: string) =>
    rulesCommand(source, name, description).argument('<list>', 'its id, name or address');
  rulesCommand(source, 'list', 'show each list', { isDefault: true }).action(list);
  withChoices(rulesCommand(source, 'add', 'check a list, show it, and ask before trusting its issuers'))
    .argument('<list>', `a file, an address, or one of ${knownLists.map(({ id }) => id).join(', ')}`)
    .option('--signer <certificate>', "the signer's or a VICAL root's certificate, as a file or its SHA-256")
    .option('--at <time>', 'judge the list as of this time', instant)
    .option('--issuer <id>', "choose this issuer from a wallet's list (repeatable)", repeated)
    .addOption(yesOption())
    .addOption(dryRunOption())
    .action(add);
  held('show', "show a list's entries").action(show);
  withChoices(held('change', 'rename a list, or switch its entries off and on'))
    .option('--on <fingerprint>', 'switch this entry on again (repeatable)', repeated)
    .action(change);
  held('remove', 'stop trusting a list').addOption(yesOption().hideHelp()).action(remove);
}
