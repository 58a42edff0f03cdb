import { Argument, type Command } from 'commander';
import { ownMember, type Json } from '../../base/json.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { describePolicy } from '../../policy/describe.ts';
import { defaultPolicy, parsePolicyFile } from '../../policy/schema.ts';
import { readListFile, requireEntries, type ListFile } from '../../policy/list-file.ts';
import { policyEditor } from '../../policy/editor.ts';
import { createVerifier } from '../../credentials/threads/pool.ts';
import { exitCodes, print, printJson, readInputFile, repeated, report, warn } from '../common.ts';
import { consents, dryRunOption, yesOption, type ConsentFlags } from '../consent.ts';
import { rosterOptionsOf, withRosterOptions, type RosterFlags } from '../roster-options.ts';
import { rulesCommand, withRules, type RulesFlags } from '../rules-command.ts';

type PolicyEditor = ReturnType<typeof policyEditor>;
type ListWord = 'guest' | 'block';

interface ImportFlags extends RulesFlags, ConsentFlags, RosterFlags {
  claim?: string;
  column?: string[];
  append?: boolean;
}

const listArgument = () => new Argument('<list>', 'which list').choices(['guest', 'block']);
const listNameOf = (word: ListWord) => `${word}List` as const;

function show(editor: PolicyEditor, flags: RulesFlags): void {
  const state = editor.state();
  if (flags.json) {
    printJson(state);
    return;
  }
  print(`Policy version ${state.version}`, ...describePolicy(state.policy, state.lists).map((line) => `  ${line}`));
  for (const warning of state.warnings) warn(`Warning: ${warning}`);
}

/** Makes a change, and shows the policy that results. */
const edit = (flags: RulesFlags, change?: (editor: PolicyEditor) => unknown) =>
  withRules(flags, (rules) => {
    const editor = policyEditor(rules);
    change?.(editor);
    show(editor, flags);
  });

function replaceWithPreset(editor: PolicyEditor, name: string): void {
  const { minimumAge } = editor.state().policy;
  editor.usePreset(name);
  if (minimumAge && editor.state().policy.minimumAge !== minimumAge) {
    warn(`Warning: a preset replaces the rules, so the minimum age of ${minimumAge} no longer applies.`);
  }
}

/** `member=value`: JSON, a word, or words between commas. With no value the member goes back to its default. */
function assignmentOf(text: string): [string, Json | undefined] {
  const [, member, value] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (!member) throw new Problem('bad-input', `"${excerpt(text)}" is not MEMBER=VALUE, such as reentry=reject.`);
  if (!value) return [member, undefined];
  if (Array.isArray(ownMember(defaultPolicy, member)) && !value.startsWith('[')) return [member, value.split(',')];
  try {
    return [member, JSON.parse(value) as Json];
  } catch {
    return [member, value];
  }
}

function printListPreview({ claim, preview }: ListFile): void {
  const { columns, chosen, entries, sample, refused, notes } = preview;
  const from = chosen.map((letter) => `${letter} ${columns.find((it) => it.letter === letter)?.heading ?? ''}`.trim());
  print(
    `Entries for "${claim}", from column ${from.join(' and ')}: ${entries}`,
    ...sample.map(({ line, value }) => `  line ${line}: ${value}`),
    ...(entries > sample.length ? ['  …'] : []),
    ...(refused.length ? [`Rows refused: ${refused.length}`] : []),
    ...notes,
  );
  for (const { line, value, cause } of refused) warn(`  line ${line}: ${value && `"${value}": `}${cause}`);
}

const importList = (word: ListWord, path: string, flags: ImportFlags) =>
  withRules(flags, async (rules) => {
    const name = listNameOf(word);
    const claim = flags.claim ?? rules.policy.stored().policy[name]?.claim ?? 'name';
    const file = await readListFile(readInputFile(path), {
      ...rosterOptionsOf(flags),
      list: name,
      claim,
      columns: flags.column,
    });
    requireEntries(file);
    if (!flags.json) printListPreview(file);
    const imported = await consents(flags, `${flags.append ? 'Add these to' : 'Use these as'} the ${word} list?`);
    if (imported) await policyEditor(rules).importList(name, file, flags.append);
    const { version } = rules.policy.stored();
    if (flags.json) printJson({ imported, version, claim, ...file.preview });
    else if (imported) print(`The ${word} list is in force, in policy version ${version}.`);
  });

const marks = { accept: 'pass', note: 'note', review: 'CHECK', reject: 'FAIL', skipped: '-' };

const tryCredential = (path: string, flags: RulesFlags & { policy?: string }) =>
  withRules(flags, async (rules) => {
    const draft = flags.policy === undefined ? undefined : parsePolicyFile(readInputFile(flags.policy));
    const bytes = readInputFile(path);
    const verifier = createVerifier(() => rules.trust.issuers(), rules.clock);
    const { shown, ...trial } = await policyEditor(rules)
      .tryCredential(verifier, bytes, draft)
      .finally(() => verifier.close());
    process.exitCode = exitCodes[trial.decision];
    if (flags.json) {
      printJson({ ...trial, shown: { ...shown, face: shown.face !== undefined } });
      return;
    }
    print(
      ...trial.checks.map(
        ({ check, result, message }) => `${marks[result].padEnd(6)}${check}${message ? `: ${message}` : ''}`,
      ),
      `Decision: ${trial.decision}${trial.decision === 'accept' ? '' : `. ${trial.reasons[0]?.message ?? ''}`}`,
    );
  });

function registerLists(policy: Command): void {
  const list = policy.command('list').description('the guest list and the block list');
  withRosterOptions(rulesCommand(list, 'import', 'read a list from CSV, XLSX or ODS, and put it in force'))
    .addArgument(listArgument())
    .argument('<file>', 'the spreadsheet, or - for standard input')
    .option('--claim <claim>', 'the claim to match on (default: as before, or else name)')
    .option('--column <column>', 'its heading, letter or number; repeat it to join columns', repeated)
    .option('--append', 'add to the list instead of replacing it')
    .addOption(yesOption())
    .addOption(dryRunOption())
    .action(importList);
  rulesCommand(list, 'find', 'say whether a value is on a list (exit 0) or not (exit 1)')
    .addArgument(listArgument())
    .argument('<value>')
    .action(async (word: ListWord, value: string, flags: RulesFlags) => {
      const listed = await withRules(flags, (rules) => policyEditor(rules).isListed(listNameOf(word), value));
      process.exitCode = listed ? 0 : 1;
      report(flags, { listed }, `${listed ? 'On' : 'Not on'} the ${word} list.`);
    });
  rulesCommand(list, 'remove', 'erase a list, and its rule')
    .addArgument(listArgument())
    .action((word: ListWord, flags: RulesFlags) =>
      withRules(flags, async (rules) => {
        await rules.policy.removeList(listNameOf(word));
        show(policyEditor(rules), flags);
      }),
    );
}

export function register(program: Command): void {
  const policy = program.command('policy').description('see and set who may come in');
  rulesCommand(policy, 'show', 'print the policy in force', { isDefault: true }).action((flags: RulesFlags) =>
    edit(flags),
  );
  rulesCommand(policy, 'preset', 'put a preset in force, or list the presets')
    .argument('[name]', 'any, 18+, ticket, id-check or strict')
    .action(async (name: string | undefined, flags: RulesFlags) => {
      if (name !== undefined) return edit(flags, (editor) => replaceWithPreset(editor, name));
      const presets = await withRules(flags, (rules) => policyEditor(rules).presets());
      report(flags, { presets }, ...presets.map((preset) => `${preset.name.padEnd(10)}${preset.description}`));
    });
  rulesCommand(policy, 'set', 'put a policy file in force')
    .argument('<file>', 'JSON with every member optional, or - for standard input')
    .action((path: string, flags: RulesFlags) =>
      edit(flags, (editor) => editor.save(editor.readFile(readInputFile(path)))),
    );
  rulesCommand(policy, 'change', 'change some members, and keep the rest')
    .argument('<member=value...>', 'such as minimumAge=21 reentry=reject show=name,face')
    .action((words: string[], flags: RulesFlags) =>
      edit(flags, (editor) =>
        editor.save({ ...editor.state().policy, ...Object.fromEntries(words.map(assignmentOf)) }),
      ),
    );
  rulesCommand(policy, 'export', 'print the policy as a file for "set" or --policy').action((flags: RulesFlags) =>
    withRules(flags, (rules) => void process.stdout.write(policyEditor(rules).file())),
  );
  rulesCommand(policy, 'try', 'show what the policy would decide, check by check, without logging it')
    .argument('<file>', 'a credential, QR text, image or PDF, or - for standard input')
    .option('--policy <file>', 'a draft to try in place of the policy in force')
    .action(tryCredential);
  registerLists(policy);
}
