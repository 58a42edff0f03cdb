// Why visitors are shown no online code: one that their phones cannot use is worse than none.
import { isIP } from 'node:net';
import { addressProblem, hostnameOf } from '../../protocols/openid4vp/address.ts';
import { hostingProblem } from '../inji-verify-host/client/request.ts';
import { usesCertificate } from '../../protocols/openid4vp/style.ts';
import { profileIds, profiles, type Profile } from '../../protocols/openid4vp/profiles.ts';
import { describeFailure } from '../../runtime/failure.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';
import { validityProblem } from '../own-certificate.ts';
import type { Certificates } from './certificates.ts';
import { lanAddress } from './lan-address.ts';
import type { Listening } from './listening.ts';
import type { Reach } from './setup.ts';

const importAgain = 'Import a certificate on the Online screen.';
const changeSetup = 'Change the address or the wallets on the Online screen.';
const remedies = new Map([
  ['host-down', 'The station keeps trying. The other ways in still work.'],
  ['unusable-address', changeSetup],
  ['nothing-to-ask', 'Change the policy, or the wallets on the Online screen.'],
  ['no-certificate', importAgain],
  ['bad-certificate', importAgain],
  ['request-too-large', 'On the Online screen, choose wallets that fetch the request, such as Inji 0.20 and later.'],
]);

export function asChannelProblem(error: unknown): ChannelProblem {
  const { code, message } = describeFailure(error);
  return { code, message, remedy: remedies.get(code) ?? 'See the Online screen.' };
}

function tlsProblem(url: string, certificates: Certificates, now: Date): ChannelProblem | undefined {
  const certificate = certificates.get('tls');
  const host = hostnameOf(url);
  if (!certificate)
    return { code: 'no-certificate', message: `There is no certificate for ${host}.`, remedy: importAgain };
  const { leaf } = certificate;
  const named = isIP(host) ? leaf.checkIP(host) : leaf.checkHost(host, { subject: 'never' });
  const message = named ? validityProblem(certificate, now) : `The certificate is not for ${host}.`;
  return message ? { code: 'bad-certificate', message, remedy: importAgain } : undefined;
}

export const oneHostedCode: ChannelProblem = {
  code: 'unusable-address',
  message: 'A hosted Inji Verify gives the door one code, which these wallets do not read.',
  remedy: changeSetup,
};

export function unusableAddress(url: string, { addresses }: Profile): ChannelProblem | undefined {
  const message = addressProblem(url, addresses);
  return message ? { code: 'unusable-address', message, remedy: changeSetup } : undefined;
}

/** Why these wallets get no code, if so. */
export function setupProblem(
  reach: Reach,
  profile: Profile,
  listening: Listening,
  certificates: Certificates,
  now: Date,
): ChannelProblem | undefined {
  if (reach.way === 'hosted' && !listening.explicit) {
    const message = hostingProblem(profile);
    return message ? { code: 'unusable-address', message, remedy: changeSetup } : undefined;
  }
  const signing = usesCertificate(profile.style) ? certificates.get('signing') : undefined;
  const stale = signing && validityProblem(signing, now);
  if (stale) return { code: 'bad-certificate', message: stale, remedy: importAgain };
  if (listening.failure()) return asChannelProblem(listening.failure());
  if (listening.explicit) return undefined;
  if (reach.way === 'closed') {
    return {
      code: 'not-set-up',
      message: 'Online check-in is not set up.',
      remedy: 'On the Online screen, choose how phones reach this station.',
    };
  }
  const tls = reach.way === 'domain' ? tlsProblem(reach.url, certificates, now) : undefined;
  const url = listening.publicUrl(reach);
  return tls ?? (url ? unusableAddress(url, profile) : undefined);
}

function walletProblem(reach: Reach, profile: Profile, certificates: Certificates): string | undefined {
  if (reach.way === 'closed') return 'Online check-in is off.';
  if (reach.way === 'hosted') return hostingProblem(profile);
  const url = reach.way === 'lan' ? `http://${lanAddress(reach.adapter) ?? 'localhost'}:${reach.port}` : reach.url;
  const lacksCertificate = usesCertificate(profile.style) && !certificates.get('signing');
  return (
    addressProblem(url, profile.addresses) ?? (lacksCertificate ? 'No access certificate is imported.' : undefined)
  );
}

/** Each named family of wallets, with why it cannot reach the station like this, if so. Without `reach`, none is judged. */
export const walletsServed = (reach: Reach | undefined, certificates: Certificates) =>
  profileIds.map((id) => {
    const { name, summary, style } = profiles[id];
    return { id, name, summary, style, obstacle: reach && walletProblem(reach, profiles[id], certificates) };
  });
