// A host's SUCCESS admits nobody: the credentials that it hands over are verified and judged here again.
import type { Findings, Reason } from '../../credentials/findings.ts';
import { isText, type Json } from '../../base/json.ts';
import type { HostedRequest } from './client/request.ts';
import type { HostedCredential } from './client/result.ts';
import { readVpToken } from '../../protocols/openid4vp/vp-token.ts';
import type { ChannelContext } from '../../door/channel.ts';

function hostObjections(credentials: HostedCredential[], tokens: Json[], findings: Findings): Reason[] {
  if (credentials.some(({ revoked }) => revoked)) {
    return [{ code: 'revoked', message: 'The host reports that the issuer has revoked this credential.' }];
  }
  if (credentials.some(({ holderProven }, index) => !holderProven && !isText(tokens[index]))) {
    return [{ code: 'holder-proof-invalid', message: "The host could not confirm the wallet's signature." }];
  }
  // A missing proof is tolerated for the JSON-LD credentials alone, whose presentation stays with the host.
  const lacksBinding = findings.credentials.some(
    ({ format, holder, proven }) => format === 'sd-jwt' && holder === 'none' && proven?.document.cnf !== undefined,
  );
  return lacksBinding ? [{ code: 'holder-proof-missing', message: 'The wallet did not sign its answer.' }] : [];
}

export async function checkInHosted(
  context: ChannelContext,
  host: string,
  request: HostedRequest,
  credentials: HostedCredential[],
) {
  const tokens = readVpToken(credentials.map(({ text }) => text));
  const stripped = credentials.filter((_, index) => !isText(tokens[index]));
  const attested = stripped.length > 0 && stripped.every(({ holderProven }) => holderProven);
  const checked = request.comparesNonce ? "the wallet's signature and its freshness" : "the wallet's signature";
  await context.door.checkIn({
    channel: 'online',
    presented: { kind: 'tokens', tokens },
    binding: { nonce: request.nonce, audience: request.clientId, tolerate: stripped.length ? ['missing'] : [] },
    objections: (findings) => hostObjections(credentials, tokens, findings),
    notes: attested ? [{ code: 'attested-by-host', message: `${host}, not this station, checked ${checked}.` }] : [],
    details: { host, attestedByHost: attested ? ['holder-proof', ...(request.comparesNonce ? ['nonce'] : [])] : [] },
  });
}
