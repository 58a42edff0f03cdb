import { z } from 'zod';
import type { Findings } from '../credentials/findings.ts';
import type { JsonObject } from '../base/json.ts';
import { Problem } from '../base/problem.ts';
import { decide } from './decide.ts';
import type { Judgement } from './judgement.ts';
import { needsOf } from './disclosure.ts';
import type { DoorNeeds } from './verdict.ts';
import { defaultPolicy, policySchema, type Policy } from './schema.ts';
import { transact } from '../db/database.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { watchVersion, type VersionWatch } from '../db/watch-version.ts';
import type { Guest } from './guests.ts';
import type { ListContent } from './list-staging.ts';
import { listNames, openLists, type ListName, type Lists } from './lists.ts';

export type ListKeys = Record<ListName, string[]>;
/** Puts lists that have been written in force. */
export type StagedLists = () => void;

/** Each method that changes the policy or a list returns the new version. */
export interface PolicyStore extends VersionWatch, Pick<Lists, 'lookup' | 'guests'> {
  /** The policy in force: the one given with `--policy`, or else the stored one. */
  current(): { version: number; policy: Policy };
  stored(): { version: number; policy: Policy };
  listSizes(): Record<ListName, number>;
  listKeys: Lists['keys'];
  listKeysInSteps: Lists['keysInSteps'];
  needs(): DoorNeeds;
  judge(findings: Findings, answering?: number[][]): Judgement & { policyVersion: number };
  /** As `judge`, by a policy that need not be stored. */
  judgeBy(policy: Policy, findings: Findings, answering?: number[][]): Judgement;
  set(policy: Policy): number;
  /** `keys` are match keys. With `append` they join those already there. */
  setList(name: ListName, claim: string, keys: string[], append?: boolean): number;
  /** As `setList`, for a list of any length: the door goes on while it is written, and sees none of it or all. */
  importList(name: ListName, claim: string, content: ListContent, append?: boolean): Promise<number>;
  removeGuest(guest: Guest): number;
  /** Takes effect in one step. The rows are deleted after it, while the door goes on. */
  removeList(name: ListName): Promise<number>;
  /** Takes a trust pack's policy and both its lists in place of the station's. */
  replaceAll(policy: Policy, keys: ListKeys | StagedLists): number;
  /** Writes both lists while the door goes on, and gives them to `use`, which may pass them to `replaceAll`. */
  withStaged<Result>(keys: ListKeys, use: (staged: StagedLists) => Result): Promise<Result>;
  /** Deletes the rows of lists that were replaced or removed. Never rejects: what stays goes the next time. */
  sweep(): Promise<void>;
}

/** Version 1 is the default policy. Each change of the policy or of a list makes the next. */
const storedPolicy = z
  .object({ version: z.int(), policy: policySchema })
  .default({ version: 1, policy: defaultPolicy });

/** The version in the log of a policy given with `--policy`. */
const runVersion = 0;

export function openPolicyStore(folder: DataFolder, runPolicy?: Policy): PolicyStore {
  const stored = folder.settings.define('policy', storedPolicy);
  const lists = openLists(folder.db);
  const watch = watchVersion(() => stored.get().version);
  const current = () => (runPolicy ? { version: runVersion, policy: runPolicy } : stored.get());

  /** The log gets the whole policy, so that a check-in's version can be looked up there. */
  function change(action: string, details: JsonObject, edit: (policy: Policy) => Policy): number {
    const version = transact(folder.db, () => {
      const next = { version: stored.get().version + 1, policy: edit(stored.get().policy) };
      folder.logged(action, { ...details, ...next }, () => stored.set(next));
      return next.version;
    });
    if (!folder.db.inTransaction) watch.announceChange();
    return version;
  }

  function refuseDuringRunPolicy(): void {
    if (!runPolicy) return;
    throw new Problem(
      'bad-input',
      'This station was started with --policy. Start it without that to change its policy.',
    );
  }

  function refuseListChange(name: ListName, claim: string, append: boolean): void {
    refuseDuringRunPolicy();
    const before = stored.get().policy[name]?.claim;
    if (append && before !== undefined && before !== claim) {
      throw new Problem('bad-input', `The list is matched on "${before}", so entries for "${claim}" cannot join it.`);
    }
  }

  const changeList = (name: ListName, claim: string, entries: number, append: boolean, write: () => void) =>
    change('list-imported', { list: name, entries, append }, (policy) => {
      refuseListChange(name, claim, append);
      write();
      return { ...policy, [name]: { claim } };
    });

  const sweep = () => lists.sweep().catch(() => undefined);

  const judgeBy = (policy: Policy, findings: Findings, answering?: number[][]) =>
    decide(
      findings,
      policy,
      {
        now: folder.clock(),
        guestList: policy.guestList && lists.lookup('guestList'),
        blockList: policy.blockList && lists.lookup('blockList'),
      },
      answering,
    );

  return {
    ...watch,
    current,
    stored: () => stored.get(),
    listSizes: () => ({ guestList: lists.size('guestList'), blockList: lists.size('blockList') }),
    listKeys: lists.keys,
    listKeysInSteps: lists.keysInSteps,
    lookup: lists.lookup,
    guests: lists.guests,
    needs: () => needsOf(current().policy),
    judgeBy,
    judge(findings: Findings, answering?: number[][]) {
      const { version, policy } = current();
      return { ...judgeBy(policy, findings, answering), policyVersion: version };
    },
    set(policy: Policy): number {
      refuseDuringRunPolicy();
      return change('policy-changed', {}, () => policy);
    },
    setList: (name: ListName, claim: string, keys: string[], append = false) =>
      changeList(name, claim, keys.length, append, () => (append ? lists.add(name, keys) : lists.replace(name, keys))),
    async importList(name: ListName, claim: string, content: ListContent, append = false): Promise<number> {
      refuseListChange(name, claim, append);
      try {
        return changeList(
          name,
          claim,
          content.keys.length,
          append,
          await lists.stage(name, content, append ? 'everything' : 'nothing'),
        );
      } finally {
        await sweep();
      }
    },
    removeGuest: (guest: Guest) =>
      change('guest-erased', {}, (policy) => {
        lists.guests.remove(guest);
        return policy;
      }),
    async removeList(name: ListName): Promise<number> {
      refuseDuringRunPolicy();
      const empty = await lists.stage(name, { keys: [] }, 'nothing');
      const version = change('list-removed', { list: name }, (policy) => {
        empty();
        return { ...policy, [name]: undefined };
      });
      await sweep();
      return version;
    },
    replaceAll: (policy: Policy, keys: ListKeys | StagedLists) =>
      change('policy-changed', { from: 'pack' }, () => {
        if (typeof keys === 'function') keys();
        else for (const name of listNames) lists.replace(name, keys[name]);
        return policy;
      }),
    async withStaged<Result>(keys: ListKeys, use: (staged: StagedLists) => Result): Promise<Result> {
      try {
        const switches: StagedLists[] = [];
        for (const name of listNames) switches.push(await lists.stage(name, { keys: keys[name] }, 'guests'));
        return use(() => switches.forEach((putInForce) => putInForce()));
      } finally {
        await sweep();
      }
    },
    sweep,
  };
}

declare module '../runtime/options.ts' {
  interface StationOptions {
    /** Used for this run in place of the stored policy. */
    policy?: Policy;
  }
}
