import type { Reason } from '../../credentials/findings.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { nameOfProfile, type ProfileChoice } from '../../protocols/openid4vp/profiles.ts';
import type { OnlineState, ShownCode } from './state.ts';

/** Tells screens, and whoever reads the station's events, of each change and of nothing twice. */
export interface Publisher {
  /** Replaces every code. The map's order is that of the screen. */
  showAll: (codes: Map<ProfileChoice, ShownCode>) => void;
  /** Replaces the code of wallets that `showAll` has named. */
  show: (profile: ProfileChoice, code: ShownCode) => void;
  note: (refusal: Reason) => void;
}

function stateOf(shown: Map<ProfileChoice, ShownCode>): OnlineState {
  const codes = [...shown].flatMap(([profile, { uri }]) => (uri ? [{ profile, uri }] : []));
  const problems = [...shown].flatMap(([profile, { problem }]) => (problem ? [{ profile, problem }] : []));
  if (!codes[0]) return problems[0] ? { problem: problems[0].problem } : {};
  const warnings = problems.map(({ profile, problem }) =>
    shown.size > 1 ? { ...problem, message: `${nameOfProfile(profile)}: ${problem.message}` } : problem,
  );
  return { uri: codes[0].uri, codes, ...(warnings.length > 0 && { warnings }) };
}

export function createPublisher({ topics, emit, clock }: ChannelContext): Publisher {
  let shown = new Map<ProfileChoice, ShownCode>();
  let state: OnlineState = {};
  let lastRefusal: OnlineState['lastRefusal'];
  const publish = () => topics.publish('online', { ...state, ...(lastRefusal && { lastRefusal }) });
  publish();

  function showAll(codes: Map<ProfileChoice, ShownCode>): void {
    const before = state;
    shown = codes;
    state = stateOf(shown);
    if (JSON.stringify(state) === JSON.stringify(before)) return;
    publish();
    for (const { profile, uri } of state.codes ?? []) {
      if (before.codes?.some((code) => code.uri === uri)) continue;
      emit({ event: 'invitation', channel: 'online', uri, ...(shown.size > 1 && { profile }) });
    }
  }

  return {
    showAll,
    show(profile, code) {
      if (shown.has(profile)) showAll(shown.set(profile, code));
    },
    note({ code, message }) {
      const at = `${clock().toISOString().slice(0, 19)}Z`;
      if (lastRefusal?.at === at && lastRefusal.code === code) return;
      lastRefusal = { at, code, message };
      publish();
    },
  };
}
