import type { InputOf, OutputOf } from '../../server/console-api.ts';

export type Description = OutputOf<'online.describe'>;
type Setup = Description['setup'];
export type ReachMode = Setup['reach']['way'];
export type ProfileChoice = Setup['wallet']['profile'];
export type Style = Extract<Setup['wallet'], { profile: 'custom' }>['style'];

/** The set-up as the form holds it: every field of every way, as typed. */
export interface Draft {
  way: ReachMode;
  url: string;
  port: string;
  remote: boolean;
  adapter: string;
  hostClientId: string;
  /** Undefined keeps the stored one. */
  token?: string;
  /** In the order of the door's codes. */
  profiles: ProfileChoice[];
  style: Style;
  clientId: string;
}

export interface DraftProps {
  draft: Draft;
  edit: (changes: Partial<Draft>) => void;
}

const firstStyle: Style = {
  dialect: 'draft-23',
  client: 'redirect_uri',
  delivery: 'value',
  query: 'definition',
  encryption: 'none',
};

export const draftOf = ({ reach, wallet, otherWallets = [] }: Setup): Draft => ({
  way: reach.way,
  url: 'url' in reach ? reach.url : '',
  port: 'port' in reach ? String(reach.port ?? '') : '',
  remote: reach.way === 'proxy' && reach.remote,
  adapter: reach.way === 'lan' ? (reach.adapter ?? '') : '',
  hostClientId: reach.way === 'hosted' ? reach.clientId : '',
  profiles: [...new Set([wallet.profile, ...otherWallets])],
  style: wallet.profile === 'custom' ? wallet.style : firstStyle,
  clientId: wallet.profile === 'custom' ? wallet.clientId : '',
});

/** The station ignores the members that the chosen way and wallets do not have. */
export function setupOf(draft: Draft) {
  const { way, url, remote, hostClientId, token, profiles, style, clientId } = draft;
  // Only the first wallet can be a custom one.
  const profile = profiles.includes('custom') ? 'custom' : (profiles[0] ?? 'inji-0.17');
  const port = draft.port.trim() ? Number(draft.port) : undefined;
  return {
    reach: { way, url, port, remote, adapter: draft.adapter || undefined, clientId: hostClientId },
    wallet: { profile, style, clientId },
    otherWallets: profiles.filter((id) => id !== 'custom').filter((id) => id !== profile),
    token,
  } satisfies InputOf<'online.change'>;
}
