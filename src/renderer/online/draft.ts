import type { InputOf, OutputOf } from '../../server/console-api.ts';

export type Description = OutputOf<'online.describe'>;
type Setup = Description['setup'];
export type Way = Setup['reach']['way'];
export type ProfileChoice = Setup['wallet']['profile'];
export type Style = Extract<Setup['wallet'], { profile: 'custom' }>['style'];

/** The set-up as the form holds it: every field of every way, as typed. */
export interface Draft {
  way: Way;
  url: string;
  port: string;
  remote: boolean;
  adapter: string;
  hostClientId: string;
  /** Undefined keeps the stored one. */
  token?: string;
  profile: ProfileChoice;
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

export const draftOf = ({ reach, wallet }: Setup): Draft => ({
  way: reach.way,
  url: 'url' in reach ? reach.url : '',
  port: 'port' in reach ? String(reach.port ?? '') : '',
  remote: reach.way === 'proxy' && reach.remote,
  adapter: reach.way === 'lan' ? (reach.adapter ?? '') : '',
  hostClientId: reach.way === 'hosted' ? reach.clientId : '',
  profile: wallet.profile,
  style: wallet.profile === 'custom' ? wallet.style : firstStyle,
  clientId: wallet.profile === 'custom' ? wallet.clientId : '',
});

/** The station ignores the members that the chosen way and wallets do not have. */
export function setupOf(draft: Draft) {
  const { way, url, remote, hostClientId, token, profile, style, clientId } = draft;
  const port = draft.port.trim() ? Number(draft.port) : undefined;
  return {
    reach: { way, url, port, remote, adapter: draft.adapter || undefined, clientId: hostClientId },
    wallet: { profile, style, clientId },
    token,
  } satisfies InputOf<'online.change'>;
}
