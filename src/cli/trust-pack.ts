// `lintel trust fingerprint`, `export` and `import`: trust packs.
import type { Command } from 'commander';
import { requireTextFile } from '../base/bytes.ts';
import { print, printJson, readInputFile, report, warn } from './common.ts';
import { consents, dryRunOption, showPreview, yesOption, type ConsentFlags } from './consent.ts';
import { saveFile } from './output.ts';
import { rulesCommand, withRules, type RulesFlags } from './rules-command.ts';
import { packLines } from './trust-text.ts';

const exportPack = (flags: RulesFlags & { out?: string; withDecryptionKeys?: boolean }) =>
  withRules(flags, async ({ packs, trust, stationKey }) => {
    const pack = await packs.inSteps.export(flags);
    const { fingerprint } = stationKey();
    if (flags.out !== undefined) await saveFile(flags.out, [`${pack}\n`]);
    if (!flags.withDecryptionKeys && trust.records().some(({ decryptionKeys }) => decryptionKeys.length)) {
      warn('Decryption keys are left out, since a pack is not encrypted. --with-decryption-keys includes them.');
    }
    if (flags.json) {
      printJson({ fingerprint, ...(flags.out === undefined ? { pack } : { file: flags.out }) });
      return;
    }
    if (flags.out === undefined) print(pack);
    (flags.out === undefined ? warn : print)(`Signed with the fingerprint ${fingerprint}`);
  });

const importPack = (path: string, flags: RulesFlags & ConsentFlags & { fingerprint?: string }) =>
  withRules(flags, async ({ packs }) => {
    const text = requireTextFile(readInputFile(path), 'The trust pack');
    const preview = await packs.inSteps.preview(text);
    const consent = { ...flags, yes: flags.yes ?? flags.fingerprint !== undefined };
    showPreview(packLines(preview), consent);
    const question = 'Is that the fingerprint of the station that made the pack, and is it to be imported?';
    const imported = await consents(consent, question, '--fingerprint');
    if (imported) await packs.inSteps.import(text, flags.fingerprint ?? preview.fingerprint);
    if (flags.json) printJson({ imported, ...preview });
    else if (imported) print('The trust pack is imported.');
  });

export function registerPacks(trust: Command): void {
  rulesCommand(trust, 'fingerprint', "print the fingerprint on this station's trust packs").action(
    async (flags: RulesFlags) => {
      const { fingerprint } = await withRules(flags, ({ stationKey }) => stationKey());
      report(flags, { fingerprint }, fingerprint);
    },
  );
  rulesCommand(trust, 'export', 'write the issuers, the policy and the lists as a signed trust pack')
    .option('--out <file>', 'the file to write (default: standard output)')
    .option('--with-decryption-keys', 'include the secret keys for encrypted codes')
    .action(exportPack);
  rulesCommand(trust, 'import', 'preview a trust pack, and take it over')
    .argument('<file>', 'the pack, or - for standard input')
    .option('--fingerprint <hex>', 'import without asking, if this key signed it')
    .addOption(yesOption())
    .addOption(dryRunOption())
    .action(importPack);
}
