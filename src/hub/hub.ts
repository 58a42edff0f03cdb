import type { Problem } from '../base/problem.ts';
import { openLink, type Link } from './link.ts';
import { openMembership, parseHubAddress } from './membership.ts';
import { openSharedRules, type SharedRules, type SharedRulesStatus } from './shared-rules.ts';
import type { HubState } from './state.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { SharingDoor } from '../people/shared-uses.ts';
import type { Rules } from '../packs/rules.ts';
import type { SyncParts } from './sync.ts';

export interface HubStatus extends SharedRulesStatus {
  state: HubState['state'] | undefined;
  problem: string | undefined;
  joined: { id: string; address: string; encrypted: boolean } | null;
  /** Whether the policy refuses or queries a second entry. */
  limitsReentry: boolean;
}

export interface Hub {
  rules: SharedRules;
  status(): HubStatus;
  join(...address: Parameters<typeof parseHubAddress>): Promise<void>;
  leave(): Promise<void>;
  close(): Promise<void>;
}

const watchMs = 1000;

/** Never waits for the hub: a door opens whether or not it is there. */
export async function startHub(
  runtime: Runtime & Rules & SharingDoor,
  parts: Pick<SyncParts, 'audit' | 'retention'>,
): Promise<Hub> {
  const membership = openMembership(runtime);
  const rules = openSharedRules(runtime, runtime);
  let link: (Link & { joinId: string }) | undefined;
  let state: HubState['state'] | undefined;
  let problem: string | undefined;
  let following = Promise.resolve();

  function setState(next: HubState['state'], cause?: Problem): void {
    problem = cause?.message;
    if (next === state) return;
    state = next;
    runtime.topics.publish('hub', { state });
    if (state === 'connected' || state === 'offline') runtime.emit({ event: 'hub', state });
  }

  async function relink(): Promise<void> {
    const joinId = membership.joined()?.id;
    if (joinId === link?.joinId) return;
    await link?.close();
    link = undefined;
    runtime.door.shareAdmissions(undefined);
    setState(joinId ? 'connecting' : 'none');
    if (!joinId) return;
    const report = (cause?: Problem) => setState(cause ? 'offline' : 'connected', cause);
    link = { ...openLink(runtime, membership.address, { ...parts, rules }, report), joinId };
  }

  // A failing database is reported by the door.
  const followMembership = () => (following = following.then(relink).catch(() => undefined));

  if (runtime.options.hub !== undefined)
    membership.store(parseHubAddress(runtime.options.hub, { password: process.env.PGPASSWORD }));
  setState('none');
  await followMembership();
  // Commands join and leave from other processes.
  const watch = setInterval(() => void followMembership(), watchMs).unref();

  return {
    rules,
    status: () => ({
      state,
      problem,
      joined: membership.joined(),
      limitsReentry: runtime.policy.current().policy.reentry !== 'accept',
      ...rules.status(),
    }),
    async join(...address: Parameters<typeof parseHubAddress>): Promise<void> {
      await membership.join(parseHubAddress(...address));
      await followMembership();
    },
    async leave(): Promise<void> {
      membership.leave();
      await followMembership();
    },
    async close(): Promise<void> {
      clearInterval(watch);
      await following;
      await link?.close();
    },
  };
}
