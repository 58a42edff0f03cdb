import { Option, type Command } from 'commander';
import { Problem } from '../../base/problem.ts';
import { describeUnreached } from '../../db/replaced-folders.ts';
import { createDoor } from '../../door/door.ts';
import { openSharedAdmissions } from '../../hub/admissions.ts';
import { openMembership } from '../../hub/membership.ts';
import { exportAttendance, exportFormats, type ExportRequest } from '../../people/export.ts';
import { openPeople, type People } from '../../people/people.ts';
import { viewOf, type PersonView } from '../../people/roll.ts';
import { search } from '../../people/search.ts';
import { openVenue, type Presence } from '../../people/venue.ts';
import { openPolicyStore } from '../../policy/store.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { openPreferences } from '../../runtime/preferences.ts';
import { createTopics } from '../../runtime/topics.ts';
import { dataOption, exitCodes, jsonOption, report } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { printAll, saveFile } from '../output.ts';

interface Flags extends Partial<ExportRequest> {
  data?: string;
  json?: boolean;
  state?: Presence;
  confirm?: boolean;
  out?: string;
}

const checksNothing = () => Promise.reject(new Problem('bad-input', 'This command checks no credentials.'));
const noVerifier = { verify: checksNothing, findCode: checksNothing };

/** A door with no screen. It goes by what the station has heard from the hub, and the station tells the hub. */
function doorWithoutScreen(folder: DataFolder) {
  const venue = openVenue(folder, openPolicyStore(folder));
  const door = createDoor({
    venue,
    verifier: noVerifier,
    topics: createTopics(),
    emit: () => undefined,
    isAttended: () => false,
    demo: false,
  });
  const unreached = { ask: () => Promise.resolve(undefined), connected: () => false };
  if (openMembership(folder).joined()) door.shareAdmissions(openSharedAdmissions(folder, unreached).forDoor);
  return { venue, door };
}

const withPeople = (flags: Flags, work: (people: People) => Promise<void>) =>
  withExistingStation(flags, (folder) => {
    const { venue, door } = doorWithoutScreen(folder);
    return work(openPeople(venue, door)).finally(() => door.close());
  });

const lineOf = ({ id, state, name, number, email, ticketType, revoked }: PersonView) =>
  [id, state.padEnd(8), name, number, email, ticketType, revoked && 'revoked'].filter(Boolean).join('  ');

async function list(people: People, text: string | undefined, flags: Flags): Promise<void> {
  const since = people.venue.since();
  const roll = await people.roll();
  const views = (text?.trim() ? (await search(roll, text)).found : roll)
    .filter(({ state }) => !flags.state || state === flags.state)
    .map(({ person, latest }) => viewOf(person, latest, since));
  const inside = people.venue.inside();
  report(flags, { people: views, inside }, views.map(lineOf).join('\n') || 'Nobody found.', `Inside: ${inside}`);
}

async function checkIn(people: People, id: string, flags: Flags): Promise<void> {
  const { decision, reasons, earlierUse, person } = await people.checkIn(id, flags.confirm);
  const headline = {
    accept: `Checked in: ${person.name}`,
    reject: `Rejected: ${person.name}`,
    review: `Not checked in yet: ${person.name}. Check the following, then repeat this with --confirm.`,
  }[decision];
  const outcome = { decision, reasons, earlierUse, person, inside: people.venue.inside() };
  report(flags, outcome, headline, ...reasons.map(({ message }) => `  ${message}`));
  process.exitCode = exitCodes[decision];
}

async function save(people: People, flags: Flags): Promise<void> {
  const format = flags.format ?? (/\.xlsx$/i.test(flags.out ?? '') ? 'xlsx' : 'csv');
  if (format === 'xlsx' && !flags.out) throw new Problem('bad-input', 'A workbook needs a file: add --out FILE.xlsx.');
  const { doorName } = openPreferences(people.venue.folder).get();
  const { content } = await exportAttendance(people, { format, separator: flags.separator }, doorName);
  await (flags.out ? saveFile(flags.out, content()) : printAll(content()));
}

export function register(program: Command): void {
  const parent = program.command('people').description('pass holders and guests, and who of them is inside');
  const command = (name: string, description: string) =>
    parent.command(name).description(description).addOption(dataOption());

  command('list [search]', 'list people, or find them by name, number or e-mail')
    .addOption(new Option('--state <state>', 'only those').choices(['expected', 'inside', 'left']))
    .addOption(jsonOption())
    .action((text: string | undefined, flags: Flags) => withPeople(flags, (people) => list(people, text, flags)));

  command('check-in <id>', 'let somebody in without a credential, under the policy')
    .option('--confirm', 'you have checked what the policy leaves to the attendant')
    .addOption(jsonOption())
    .addHelpText('after', '\nExits with 0 for accept, 1 for reject, 3 for review and 2 for misuse.')
    .action((id: string, flags: Flags) => withPeople(flags, (people) => checkIn(people, id, flags)));

  for (const [name, description, method] of [
    ['check-out', 'note that somebody has left', 'checkOut'],
    ['undo', "take back somebody's last check-in or check-out", 'undo'],
  ] as const) {
    command(`${name} <id>`, description)
      .addOption(jsonOption())
      .action((id: string, flags: Flags) =>
        withPeople(flags, async (people) => {
          const person = await people[method](id);
          report(flags, { person, inside: people.venue.inside() }, lineOf(person));
        }),
      );
  }

  command('erase <id>', 'take a guest off the list, and delete their comings and goings')
    .addOption(jsonOption())
    .action((id: string, flags: Flags) =>
      withPeople(flags, async (people) => {
        const { unreached } = await people.erase(id);
        report(flags, { erased: true, unreached }, 'Erased.', ...unreached.map(describeUnreached));
      }),
    );

  command('export', 'print attendance with names, as CSV')
    .addOption(new Option('--format <format>', "by default the file's extension, or csv").choices(exportFormats))
    .addOption(new Option('--separator <character>', 'between the cells of a CSV').choices([',', ';']))
    .option('--out <file>', 'write to a file')
    .action((flags: Flags) => withPeople(flags, (people) => save(people, flags)));
}
