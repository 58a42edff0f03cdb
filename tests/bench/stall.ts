// The longest that the station's main thread is held during heavy work. Meanwhile no visitor is logged or shown.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { deflateSync } from 'node:zlib';
import { siteAuthority, startIssuerSite } from '../support/issuer-site.ts';
import { base64url, newKey, person } from '../support/issuers/keys.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { postForm, prepareOnline } from '../support/online.ts';
import { SignJWT } from 'jose';
import { median, rounded, timed } from './figures.ts';
import { codeFor, inScratch, issuerKey, requireAccepted, scan } from './running.ts';

const probe = new URL('stall-probe.ts', import.meta.url).href;

function probed(work: (station) => Promise<object>) {
  return inScratch(async (folder, start) => {
    const authority = join(folder, 'authority.pem');
    writeFileSync(authority, siteAuthority);
    return work(await start('door', [], { NODE_OPTIONS: `--import=${probe}`, NODE_EXTRA_CA_CERTS: authority }));
  });
}

/** `prepare` does what is not the station's work, and returns what is. The first round also loads the code. */
async function stallsOf(station, rounds: number, prepare: () => Promise<() => Promise<unknown>>) {
  const longestSinceAsked = () => station.child.kill('SIGUSR2') && station.next('stall');
  const stalls = [];
  while (stalls.length < rounds) {
    const work = await prepare();
    await longestSinceAsked();
    const tookMs = await timed(work);
    // The next visitor takes the changed trust or rules to a verification thread.
    await scan(station, codeFor());
    await pause(200);
    stalls.push({ ...(await longestSinceAsked()), tookMs });
  }
  const all = (name: string) => stalls.map((stall) => stall[name]);
  return {
    medianMs: rounded(median(all('ms'))),
    worstMs: rounded(Math.max(...all('ms'))),
    medianCpuMs: rounded(median(all('cpuMs'))),
    tookMs: rounded(median(all('tookMs'))),
  };
}

export const measurePostStall = () =>
  probed(async (station) => {
    const holder = newKey();
    const hidden = { ...person, scan: randomBytes(4_400_000).toString('base64') };
    const credential = signSdJwt(issuerKey, { hidden, holder });
    const answers = {
      credential: (request) => bindSdJwt(credential, holder, request),
      // Each of these takes three bytes in a form.
      escapes: () => '/ '.repeat(2_000_000),
    };
    let { uri } = await station.next('invitation', 'online');
    const figures = {};
    for (const [name, answer] of Object.entries(answers)) {
      figures[name] = await stallsOf(station, 5, async () => {
        const { url, form } = await prepareOnline(uri, answer);
        const body = new URLSearchParams(form).toString();
        return async () => {
          await postForm(url, body);
          ({ uri } = await station.next('invitation', 'online'));
          const checkIn = await station.next('check-in');
          if (name === 'credential') requireAccepted(checkIn);
        };
      });
    }
    return figures;
  });

export const measureImportStall = () =>
  probed(async (station) => {
    const rows = Array.from({ length: 100_000 }, (_, at) => `Guest ${at},guest${at}@example.org,Day`);
    const file = Buffer.from(['Name,Email,Ticket type', ...rows].join('\n')).toString('base64');
    const calling = (operation: string, input: object) => async () => () => station.call(operation, input);
    return {
      passPreview: await stallsOf(station, 1, calling('passes.previewMany', { bytes: file })),
      // The second replaces the first.
      guestList: await stallsOf(station, 2, calling('policy.importList', { list: 'guestList', claim: 'name', file })),
    };
  });

/** A national issuer's list: 16 million places, of which about 1% are revoked. */
function largeList(site, iat: number) {
  const bits = randomBytes(2 ** 21).map((byte) => (byte < 20 ? 1 << (byte % 8) : 0));
  return new SignJWT({ sub: site.tokenListUrl, iat, status_list: { bits: 1, lst: base64url(deflateSync(bits)) } })
    .setProtectedHeader({ alg: 'ES256', typ: 'statuslist+jwt', kid: site.tokenKey.jwk.kid })
    .sign(site.tokenKey.privateKey);
}

export const measureRefreshStall = () =>
  probed(async (station) => {
    const site = await startIssuerSite();
    try {
      for (const sample of [await site.credential(person), await site.token(person)]) {
        const files = [{ name: 'sample', bytes: Buffer.from(sample).toString('base64') }];
        await station.call('trust.add', { draft: (await station.call('trust.gather', { files })).draft });
      }
      let iat = Math.floor(Date.now() / 1000) - 60;
      return await stallsOf(station, 5, async () => {
        await site.revoke([1]);
        site.pages.set('/status/token', await largeList(site, iat++));
        return async () => {
          const { issuers } = await station.call('trust.refresh', {});
          if (!issuers.every(({ changes }) => changes.length > 0)) throw new Error(JSON.stringify(issuers));
        };
      });
    } finally {
      await site.stop();
    }
  });
