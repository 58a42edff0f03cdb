// The longest that the station's main thread is held during heavy work. Meanwhile no visitor is logged or shown.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { deflateSync } from 'node:zlib';
import { siteAuthority, startIssuerSite } from '../support/issuer-site.ts';
import { base64url, newKey, person } from '../support/issuers/keys.ts';
import { crlOf } from '../support/issuers/pki.ts';
import { hoursAgo, state, vical, vicalSigner } from '../support/issuers/trust-lists.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { postForm, prepareOnline } from '../support/online.ts';
import { scanOnline } from '../support/openid4vp-wallet.ts';
import { workbook } from '../support/workbook.ts';
import { SignJWT } from 'jose';
import { median, rounded, timed } from './figures.ts';
import { codeFor, inScratch, issuerKey, requireAccepted, scan } from './running.ts';

const probe = new URL('stall-probe.ts', import.meta.url).href;

function probed(work: (station) => Promise<object>) {
  return inScratch(async (folder, start) => {
    const authority = join(folder, 'authority.pem');
    writeFileSync(authority, siteAuthority);
    const env = { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${probe}`, NODE_EXTRA_CA_CERTS: authority };
    return work(await start('door', [], env));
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

const base64 = (data) => Buffer.from(data).toString('base64');

/** Each of `works` once, in turn. One is a function, or a console operation's name and input. */
async function stallOfEach(station, works: object) {
  const figures = {};
  for (const [name, work] of Object.entries(works)) {
    const run = Array.isArray(work) ? () => station.call(...work) : work;
    const { worstMs, medianCpuMs, tookMs } = await stallsOf(station, 1, async () => run);
    figures[name] = { ms: worstMs, cpuMs: medianCpuMs, tookMs };
  }
  return figures;
}

const filled = (unit: string, bytes = 8_000_000) => unit.repeat(bytes / Buffer.byteLength(unit));

/** JSON of 8 MB, in the shapes that cost a parser most. */
const jsonShapes = () => ({
  numbers: `{"a":[${filled('1,')}1]}`,
  strings: `{"a":[${filled('"a",')}1]}`,
  objects: `{"a":[${filled('{},')}1]}`,
  members: JSON.stringify(Object.fromEntries(Array.from({ length: 49_000 }, (_, at) => [`m${at}`, filled('x', 150)]))),
  deep: filled('[', 4_000_000) + filled(']', 4_000_000),
  escapes: `{"a":"${filled('\\u00e9')}"}`,
  accents: `{"a":"${filled('é')}"}`,
  spaces: `${filled(' ')}{}`,
});

/** Escapes only what a form must, so that 8 MB stay under the limit of a post. */
const tersely = (form: object) =>
  Object.entries(form)
    .map(([name, value]) => `${name}=${value.replace(/[%&+]/g, encodeURIComponent)}`)
    .join('&');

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

/** Answers to the door's own request. */
export const measureShapeStall = () =>
  probed(async (station) => {
    const holder = newKey();
    const credential = signSdJwt(issuerKey, { hidden: { ...person, scan: base64(randomBytes(4_400_000)) }, holder });
    const shapes = jsonShapes();
    const tokens = {
      ...shapes,
      base64: base64url(`{"a":[${filled('1,', 6_000_000)}1]}`),
      quoted: JSON.stringify(filled('"', 4_000_000)),
    };
    const figures = {};
    async function measure(name: string, style: object, bodyFor: (uri: string) => Promise<[string, string]>) {
      // A new client id voids the request on the screen, which a refused answer leaves there.
      const clientId = `door-${name}`;
      await station.call('online.change', { wallet: { profile: 'custom', style, clientId } });
      let uri = '';
      while (!uri.includes(clientId)) ({ uri } = await station.next('invitation', 'online'));
      const [url, body] = await bodyFor(uri);
      Object.assign(figures, await stallOfEach(station, { [name]: () => postForm(url, body) }));
    }

    const plain = { dialect: 'draft-23', client: 'pre-registered', delivery: 'value', query: 'definition' };
    const posts = {
      ...Object.fromEntries(
        Object.entries(tokens).map(([name, vp_token]) => [name, (form) => tersely({ ...form, vp_token })]),
      ),
      fields: () => filled('a=1&'),
      name: () => filled('%C3%A9'),
    };
    for (const [name, bodyOf] of Object.entries(posts)) {
      await measure(name, { ...plain, encryption: 'none' }, async (uri) => {
        const { url, form } = await prepareOnline(uri, () => '');
        return [url, bodyOf(form)];
      });
    }
    const encrypted = {
      encryptedCredential: (wallet) => bindSdJwt(credential, holder, wallet),
      encryptedNumbers: () => JSON.parse(shapes.numbers),
      encryptedMembers: () => JSON.parse(shapes.members),
    };
    for (const [name, tokenFor] of Object.entries(encrypted)) {
      await measure(name, { ...plain, encryption: 'P-256' }, async (uri) => {
        const wallet = await scanOnline(uri);
        const { nonce, audience, request } = wallet;
        return [request.response_uri, await wallet.formFor(tokenFor({ nonce, audience }))];
      });
    }
    return figures;
  });

/** The routes for other programs: the Inji Verify API, a turnstile's, and a file dropped on the door. */
export const measureApiStall = () =>
  probed(async (station) => {
    const { token } = await station.call('online.api');
    const posting = (path: string, type: string, text: string | Buffer) => {
      const request = { headers: { authorization: `Bearer ${token}`, 'content-type': type }, body: Buffer.from(text) };
      return async () => {
        const response = await fetch(new URL(path, station.consoleUrl), { method: 'POST', ...request });
        await response.arrayBuffer();
        if (response.status === 401 || response.status === 404) throw new Error(`${path} was not reached.`);
      };
    };
    const detailed = (body: string) => posting('/v1/verify/v2/vc-verification', 'application/json', body);
    const credential = signSdJwt(issuerKey, { hidden: { ...person, scan: base64(randomBytes(4_400_000)) } });
    const shapes = Object.entries(jsonShapes());
    return stallOfEach(station, {
      credential: detailed(JSON.stringify({ verifiableCredential: credential, includeClaims: true })),
      ...Object.fromEntries(shapes.map(([name, json]) => [name, detailed(json)])),
      ...Object.fromEntries(
        shapes.map(([name, json]) => [
          `${name}AsCredential`,
          posting('/v1/verify/vc-verification', 'application/vc+ld+json', json),
        ]),
      ),
      hex: posting('/v1/verify/vc-verification', 'application/vc+cwt', `d83d${filled('00')}`),
      multipart: posting('/v1/verify/vp-submission/direct-post', 'multipart/form-data; boundary=b', filled('--b\r\n')),
      turnstile: posting('/v1/door/scans', 'text/plain', credential),
      droppedFile: ['door.file', { bytes: base64(credential) }],
      droppedMembers: ['door.file', { bytes: base64(jsonShapes().members) }],
    });
  });

const guestRows = () => [
  ['Name', 'Email', 'Ticket type'],
  ...Array.from({ length: 100_000 }, (_, at) => [`Guest ${at}`, `guest${at}@example.org`, 'Day']),
];

export const measureWorkbookStall = () =>
  probed((station) => {
    const file = base64(workbook({ Guests: guestRows() }));
    return stallOfEach(station, {
      passPreview: ['passes.previewMany', { bytes: file }],
      blockList: ['policy.importList', { list: 'blockList', claim: 'name', file }],
      removal: ['policy.removeList', { list: 'blockList' }],
    });
  });

/** The life of a guest list after its import: searched, packed, taken over from the pack, and removed. */
export const measurePackStall = () =>
  probed(async (station) => {
    const file = base64(guestRows().join('\n'));
    await station.call('policy.importList', { list: 'guestList', claim: 'name', file });
    const { fingerprint } = await station.call('trust.list');
    let link;
    const before = await stallOfEach(station, {
      search: ['door.findPeople', { search: 'guest 7' }],
      roll: ['people.list', { search: 'guest' }],
      export: async () => (link = await station.call('trust.exportPack', {})),
    });
    const pack = base64(await (await fetch(new URL(link.url, station.consoleUrl))).arrayBuffer());
    const after = await stallOfEach(station, {
      preview: ['trust.previewPack', { file: pack }],
      import: ['trust.importPack', { file: pack, fingerprint }],
      removal: ['policy.removeList', { list: 'guestList' }],
    });
    return { ...before, ...after };
  });

export const measureImportStall = () =>
  probed(async (station) => {
    const file = base64(guestRows().join('\n'));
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

/** A published list of 1,000 roots, and a CRL of 100,000 certificates. */
export const measureListRefreshStall = () =>
  probed(async (station) => {
    const site = await startIssuerSite();
    const publish = (path: string, bytes: Buffer) => site.pages.set(path, (response) => response.end(bytes));
    const refreshes = (id: string, renew: (edition: number) => void, edition = 1) =>
      stallsOf(station, 3, async () => {
        renew(++edition);
        return async () => {
          const [{ changes, failures }] = (await station.call('trust.refresh', { id })).issuers;
          if (changes.length === 0) throw new Error(JSON.stringify(failures));
        };
      });
    try {
      const [signer, roots] = [vicalSigner(), Array.from({ length: 1004 }, (_, at) => state(String(at)))];
      const renewList = (edition: number) =>
        publish('/vical', vical(signer, roots.slice(edition, edition + 1000), { date: hoursAgo(9 - edition) }));
      renewList(1);
      const list = { address: `${site.origin}/vical`, signerFile: base64(signer.parent.pem) };
      const { id } = await station.call('trustSources.add', {
        draft: (await station.call('trustSources.gather', list)).draft,
      });
      const publishedList = await refreshes(id, renewList);

      const revoked = Array.from({ length: 100_000 }, () => ({
        serial: Buffer.concat([Buffer.of(1), randomBytes(15)]),
      }));
      const renewCrl = (number: number) => publish('/crl', crlOf(roots[0], revoked, { number }));
      renewCrl(1);
      const issuer = { files: [{ name: 'root.pem', bytes: base64(roots[0].pem) }], statusUrls: [`${site.origin}/crl`] };
      await station.call('trust.add', { draft: (await station.call('trust.gather', issuer)).draft, name: 'State' });
      return { publishedList, crl: await refreshes('State', renewCrl) };
    } finally {
      await site.stop();
    }
  });
