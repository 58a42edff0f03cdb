// Why visitors are shown no online code: one that their phones cannot use is worse than none.
import { isIP } from 'node:net';
import { addressObstacle, hostnameOf } from '../../protocols/openid4vp/address.ts';
import { hostingObstacle } from '../inji-verify-host/client/request.ts';
import { usesCertificate } from '../../protocols/openid4vp/style.ts';
import { profileIds, profiles, type Profile } from '../../protocols/openid4vp/profiles.ts';
import { describeFailure } from '../../runtime/failure.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';
import { datesObstacle, type Certificates } from './certificates.ts';
import { lanAddress } from './lan-address.ts';
import type { Listening } from './listening.ts';
import { profileOf, type Reach, type Setup } from './setup.ts';

const importAgain = 'Import a certificate on the Online screen.';
const changeSetup = 'Change the address or the wallets on the Online screen.';
const remedies = new Map([
  ['host-down', 'The station keeps trying. The other ways in still work.'],
  ['unusable-address', changeSetup],
  ['no-certificate', importAgain],
  ['bad-certificate', importAgain],
  ['request-too-large', 'On the Online screen, choose wallets that fetch the request, such as Inji 0.20 and later.'],
]);

export function asChannelProblem(error: unknown): ChannelProblem {
  const { code, message } = describeFailure(error);
  return { code, message, remedy: remedies.get(code) ?? 'See the Online screen.' };
}

function tlsObstacle(url: string, certificates: Certificates, now: Date): ChannelProblem | undefined {
  const certificate = certificates.get('tls');
  const host = hostnameOf(url);
  if (!certificate)
    return { code: 'no-certificate', message: `There is no certificate for ${host}.`, remedy: importAgain };
  const { leaf } = certificate;
  const named = isIP(host) ? leaf.checkIP(host) : leaf.checkHost(host, { subject: 'never' });
  const message = named ? datesObstacle(certificate, now) : `The certificate is not for ${host}.`;
  return message ? { code: 'bad-certificate', message, remedy: importAgain } : undefined;
}

export function obstacleTo(
  setup: Setup,
  listening: Listening,
  certificates: Certificates,
  now: Date,
): ChannelProblem | undefined {
  const { reach } = setup;
  const profile = profileOf(setup);
  if (reach.way === 'hosted' && !listening.explicit) {
    const message = hostingObstacle(profile);
    return message ? { code: 'unusable-address', message, remedy: changeSetup } : undefined;
  }
  const signing = usesCertificate(profile.style) ? certificates.get('signing') : undefined;
  const stale = signing && datesObstacle(signing, now);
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
  const tls = reach.way === 'domain' ? tlsObstacle(reach.url, certificates, now) : undefined;
  const url = listening.publicUrl(reach);
  const message = url && addressObstacle(url, profile.addresses);
  if (tls || !message) return tls;
  return { code: 'unusable-address', message, remedy: changeSetup };
}

function walletObstacle(reach: Reach, profile: Profile, certificates: Certificates): string | undefined {
  if (reach.way === 'closed') return 'Online check-in is off.';
  if (reach.way === 'hosted') return hostingObstacle(profile);
  const url = reach.way === 'lan' ? `http://${lanAddress(reach.adapter) ?? 'localhost'}:${reach.port}` : reach.url;
  const lacksCertificate = usesCertificate(profile.style) && !certificates.get('signing');
  return (
    addressObstacle(url, profile.addresses) ?? (lacksCertificate ? 'No access certificate is imported.' : undefined)
  );
}

/** Each named family of wallets, with why this way does not serve it, if so. Without a way, none is judged. */
export const walletsServed = (reach: Reach | undefined, certificates: Certificates) =>
  profileIds.map((id) => {
    const { name, summary, style } = profiles[id];
    return { id, name, summary, style, obstacle: reach && walletObstacle(reach, profiles[id], certificates) };
  });
