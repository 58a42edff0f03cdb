// A door on its own domain, set up through the console's operations and nothing else.
import { X509Certificate } from 'node:crypto';
import { filesOf, httpsFetch, leafFor, root } from '../../channels/online/test-ca.ts';
import { testStation } from '../../support/station.ts';
import { startWallet } from './wallet.ts';

export const doorUrl = 'https://door.example.org';

export async function operatedDoor(atEnd) {
  // The address only keeps the listener on loopback: the operator's own domain is what is served.
  const host = await testStation({ publicUrl: doorUrl }, atEnd);
  const { call, events, station } = host;
  const files = filesOf(await leafFor(new URL(doorUrl).hostname));
  for (const use of ['tls', 'signing']) await call('online.importCertificate', { use, files });
  const serve = (wallet, otherWallets = []) =>
    call('online.change', { reach: { way: 'domain', url: doorUrl }, wallet, otherWallets });
  await serve({ profile: 'eudi' }, ['eu-age']);
  const fetch = httpsFetch(Number(new URL((await call('online.describe')).ownUrl).port));
  const { keys } = await (await fetch(`${doorUrl}/.well-known/jwks.json`)).json();
  const passRoot = new X509Certificate(Buffer.from(keys.find(({ x5c }) => x5c).x5c.at(-1), 'base64')).toString();

  function outcome() {
    const { decision, reasons } = events.findLast(({ event }) => event === 'check-in').verdict;
    return decision === 'accept' ? decision : reasons[0].code;
  }

  return {
    ...host,
    fetch,
    serve,
    outcome,
    newWallet: () => startWallet({ fetch, roots: [root.pem, passRoot] }),
    /** The wallet scans one of the door's codes. */
    async checkIn(wallet, place = 0) {
      const shared = await wallet.present(station.topics.latest.online.codes[place].uri);
      return shared && { outcome: outcome(), shared };
    },
  };
}
