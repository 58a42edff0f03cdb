import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { Problem } from '../../base/problem.ts';
import type { IssuerFile } from '../../trust/issuer-files.ts';
import { openSourceStore } from '../../trust/published/source-store.ts';
import { refreshHours } from '../../trust/refresh-schedule.ts';
import { print, printJson, readInputFile, repeated, report, splitIdAndFile, wholeNumber } from '../common.ts';
import { consents, dryRunOption, showPreview, yesOption, type ConsentFlags } from '../consent.ts';
import { rulesCommand, withRules, type RulesFlags } from '../rules-command.ts';
import { registerPacks } from '../trust-pack.ts';
import { registerSources } from '../trust-source.ts';
import { issuerLines, sourceLines } from '../trust-text.ts';

interface DetailFlags extends RulesFlags {
  name?: string;
  type?: string[];
  alias?: string[];
}

interface AddFlags extends DetailFlags, ConsentFlags {
  issuer?: string;
  key?: string[];
  document?: string[];
  context?: string[];
  statusList?: string[];
}

const isAddress = (word: string) => /^(did:|https?:\/\/)/i.test(word) && !existsSync(word);
const fileAt = (path: string): IssuerFile => ({ name: path, bytes: readInputFile(path) });

function documentAt(option: string): IssuerFile {
  const { id: address, path } = splitIdAndFile(option, '--document takes ID=FILE.');
  return { ...fileAt(path), address };
}

async function add(sources: string[], flags: AddFlags): Promise<void> {
  const [address, another] = sources.filter(isAddress);
  if (another) throw new Problem('bad-input', 'Give one address: issuers are added one at a time.');
  const paths = [...sources.filter((word) => word !== address), ...(flags.key ?? [])];
  const files = [...paths.map(fileAt), ...(flags.document ?? []).map(documentAt)];
  const { issuer, alias: aliases, context: contextUrls, statusList: statusUrls } = flags;
  const { proposeIssuer } = await import('../../trust/add-issuer.ts');

  await withRules(flags, async (rules) => {
    const { preview, accept } = await proposeIssuer(rules, {
      address,
      issuer,
      files,
      aliases,
      contextUrls,
      statusUrls,
    });
    const details = { name: flags.name ?? preview.issuer.name, types: flags.type ?? preview.issuer.types };
    const found = { ...preview.issuer, ...details };
    showPreview([...issuerLines(found), ...(preview.sample ? [preview.sample.message] : []), ...preview.notes], flags);
    const trusted = await consents(flags, preview.alreadyTrusted ? 'Trust these items?' : 'Trust this issuer?');
    if (trusted) accept(details);
    if (flags.json) printJson({ trusted, ...preview, issuer: found });
    else if (trusted) print(`${found.name} is trusted.`);
  });
}

const list = (flags: RulesFlags) =>
  withRules(flags, (rules) => {
    const [issuers, sources] = [rules.trust.list(), openSourceStore(rules).list()];
    const blocks = [...sources.map(sourceLines), ...issuers.map(issuerLines)].map((lines) => lines.join('\n'));
    report(
      flags,
      { issuers, ...(sources.length > 0 && { sources }) },
      blocks.join('\n\n') || 'No issuer is trusted. Add one with "lintel trust add".',
    );
  });

const change = (idOrName: string, flags: DetailFlags) =>
  withRules(flags, ({ trust }) => {
    const [types, aliases] = [flags.type, flags.alias].map((words) => words?.filter(Boolean));
    const issuer = trust.change(idOrName, { name: flags.name, types, aliases });
    report(flags, { issuer }, ...issuerLines(issuer));
  });

const remove = (idOrName: string, flags: RulesFlags & { item?: string }) =>
  withRules(flags, ({ trust }) => {
    const { id, name } = flags.item === undefined ? trust.remove(idOrName) : trust.removeItem(idOrName, flags.item);
    report(
      flags,
      { removed: id, item: flags.item },
      flags.item === undefined ? `${name} is no longer trusted.` : `The item is removed from ${name}.`,
    );
  });

const refresh = (idOrName: string | undefined, flags: RulesFlags) =>
  withRules(flags, async (rules) => {
    const { refreshChosen } = await import('../../trust/refresh-store.ts');
    const refreshed = await refreshChosen(rules, idOrName);
    if (refreshed.issuers.some(({ failures }) => failures.length)) process.exitCode = 1;
    if (flags.json) {
      printJson(refreshed);
      return;
    }
    if (!refreshed.issuers.length) print('There is no issuer to refresh.');
    for (const { name, changes, failures, notes } of refreshed.issuers) {
      const state = failures.length ? 'not fully refreshed; what was here is kept' : 'refreshed';
      const lines = [...changes, ...failures.map(({ url, message }) => `${url}: ${message}`), ...notes];
      print(`${name}: ${state}`, ...lines.map((line) => `  ${line}`));
    }
  });

const check = (flags: RulesFlags) =>
  withRules(flags, ({ trust }) => {
    const warnings = trust.warnings();
    if (warnings.length) process.exitCode = 1;
    report(
      flags,
      { warnings },
      warnings.map(({ issuer, message }) => `${issuer}: ${message}`).join('\n') || 'Nothing is stale or missing.',
    );
  });

const schedule = (hours: number | undefined, flags: RulesFlags) =>
  withRules(flags, (rules) => {
    const setting = refreshHours(rules);
    if (hours !== undefined) setting.set(hours);
    report(
      flags,
      { hours: setting.get() },
      setting.get() ? `A running station refreshes every ${setting.get()} h.` : 'Trust is refreshed only by hand.',
    );
  });

const withDetails = (command: Command) =>
  command
    .option('--name <name>', 'its name on the door screen')
    .option('--type <type>', 'trust it only for this credential type (repeatable)', repeated)
    .option('--alias <id>', 'another id under which it signs (repeatable)', repeated);

export function register(program: Command): void {
  const trust = program.command('trust').description('see and set whose credentials are believed');
  rulesCommand(trust, 'list', 'show each issuer, with fingerprints and ages', { isDefault: true }).action(list);
  withDetails(rulesCommand(trust, 'add', 'gather an issuer, show what was found, and ask before trusting it'))
    .argument('[source...]', 'a DID, an issuer or JWKS address, a key or certificate file, a sample credential')
    .option('--issuer <id>', 'the id that its credentials name; needed with a bare key')
    .option('--key <file>', 'a JWK, JWKS, PEM key or certificate (repeatable)', repeated)
    .option('--document <id=file>', 'take this DID or URL from a file instead of fetching it (repeatable)', repeated)
    .option('--context <url>', 'fetch and pin this context (repeatable)', repeated)
    .option('--status-list <url>', 'fetch this status list (repeatable)', repeated)
    .addOption(yesOption())
    .addOption(dryRunOption())
    .action(add);
  registerSources(trust);
  withDetails(rulesCommand(trust, 'change', 'rename an issuer, or replace its types or aliases ("" for none)'))
    .argument('<issuer>', 'its id or name')
    .action(change);
  rulesCommand(trust, 'remove', 'stop trusting an issuer, or one of its items')
    .argument('<issuer>', 'its id or name')
    .option('--item <fingerprint|url>', 'only this key, certificate, context or status list')
    .action(remove);
  rulesCommand(trust, 'refresh', 'fetch keys, contexts, status lists and published lists again (exit 1 if any fails)')
    .argument('[issuer]', 'its id or name (default: all)')
    .action(refresh);
  rulesCommand(trust, 'check', 'name what is stale or missing (exit 1 if anything is)').action(check);
  rulesCommand(trust, 'schedule', 'show or set how often a running station refreshes')
    .argument('[hours]', '0 for only by hand', wholeNumber(0, 720))
    .action(schedule);
  registerPacks(trust);
}
