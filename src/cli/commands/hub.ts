import type { Command } from 'commander';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { fingerprintSchema } from '../../crypto/fingerprint.ts';
import { openMembership, parseHubAddress } from '../../hub/membership.ts';
import { openSharedRules } from '../../hub/shared-rules.ts';
import { venueOverview } from '../../hub/venue.ts';
import { openRules } from '../../packs/rules.ts';
import { dataOption, jsonOption, report, withDataFolder } from '../common.ts';

interface Outcome {
  json: object;
  lines: string[];
}

const sharedRules = (folder: DataFolder) => openSharedRules(folder, openRules(folder));

async function join(folder: DataFolder, url: string): Promise<Outcome> {
  const membership = openMembership(folder);
  await membership.join(parseHubAddress(url, { password: process.env.PGPASSWORD }));
  const address = membership.joined()?.address ?? '';
  return { json: { address }, lines: [`Joined ${address}`] };
}

function leave(folder: DataFolder): Outcome {
  openMembership(folder).leave();
  return { json: { address: null }, lines: ['This station belongs to no hub.'] };
}

async function status(folder: DataFolder): Promise<Outcome> {
  const address = openMembership(folder).joined()?.address;
  if (!address) return { json: { address: null }, lines: ['This station belongs to no hub.'] };
  const venue = await venueOverview(folder);
  const { following, publishedAt } = sharedRules(folder).status();
  const counted = ({ accept, reject }: typeof venue.totals) => `${accept} accepted and ${reject} rejected today`;
  const lines = [
    `Hub: ${address}`,
    ...venue.doors.map(
      ({ name, silentSeconds, counts }) => `${name}: ${counted(counts)}; heard from ${silentSeconds} s ago`,
    ),
    `All doors: ${counted(venue.totals)}. Double entries: ${venue.doubleEntries.total}.`,
    ...(following ? [`Follows ${following.fingerprint}`] : []),
  ];
  return { json: { address, following, publishedAt, ...venue }, lines };
}

async function publish(folder: DataFolder): Promise<Outcome> {
  await sharedRules(folder).publish();
  const { fingerprint } = folder.stationKey();
  return {
    json: { fingerprint },
    lines: [`Published to the doors that follow ${fingerprint}`, 'While it runs, this station publishes each change.'],
  };
}

function unpublish(folder: DataFolder): Outcome {
  sharedRules(folder).stopPublishing();
  return { json: { fingerprint: null }, lines: ['This station publishes no more changes.'] };
}

function follow(folder: DataFolder, typed: string): Outcome {
  const fingerprint = fingerprintSchema.parse(typed);
  sharedRules(folder).follow(fingerprint);
  return { json: { fingerprint }, lines: [`While it runs, this station takes over what ${fingerprint} publishes.`] };
}

function unfollow(folder: DataFolder): Outcome {
  sharedRules(folder).follow(null);
  return { json: { fingerprint: null }, lines: ['This station follows no door.'] };
}

export function register(program: Command): void {
  const hub = program.command('hub').description("share check-ins with the venue's other doors, through PostgreSQL");

  function add(
    usage: string,
    description: string,
    run: (folder: DataFolder, words: string) => Outcome | Promise<Outcome>,
  ) {
    const command = hub.command(usage).description(description).addOption(dataOption()).addOption(jsonOption());
    command.action(async () => {
      const flags = command.opts<{ data?: string; json?: boolean }>();
      const { json, lines } = await withDataFolder(flags, (folder) => run(folder, command.args.join(' ')));
      report(flags, json, ...lines);
    });
  }

  add('join <url>', 'join the hub at postgres://USER@HOST/DATABASE; PGPASSWORD may hold the password', join);
  add('leave', 'leave the hub', leave);
  add('status', "list the doors, and the venue's totals", status);
  add('publish', "offer this station's trust, policy and lists to the doors that follow it", publish);
  add('unpublish', 'publish no more changes', unpublish);
  add('follow <fingerprint...>', 'take over whatever the station with this fingerprint publishes', follow);
  add('unfollow', 'stop taking over what another station publishes', unfollow);
}
