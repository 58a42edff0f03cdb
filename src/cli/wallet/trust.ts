import type { Command } from 'commander';
import { requireTextFile } from '../../base/bytes.ts';
import { parseJsonObject } from '../../base/json.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { fingerprintOf, keyFromJwk } from '../../crypto/public-key.ts';
import type { WalletIssuer } from '../../wallet/contents.ts';
import { isWebUrl } from '../../wallet/http.ts';
import { fetchIssuerKeys } from '../../wallet/issuers.ts';
import { readInputFile, repeated, report, splitIdAndFile } from '../common.ts';
import { walletCommand, walletOf, type WalletFlags } from './open.ts';

interface IssuerFlags extends WalletFlags {
  name?: string;
  key?: string;
  context?: string[];
}

const keysInFile = async (path: string) => (await import('../../trust/key-file.ts')).readKeyFile(readInputFile(path));

function contextOf(option: string) {
  const { id: url, path } = splitIdAndFile(option, '--context takes URL=FILE.');
  return { url, document: parseJsonObject(requireTextFile(readInputFile(path), path), path) };
}

function webUrl(url: string): string {
  if (!isWebUrl(url)) throw new Problem('bad-input', `"${excerpt(url)}" is not an http or https address.`);
  return url;
}

const describeIssuer = ({ name, url, keys }: WalletIssuer) => ({
  name,
  url,
  fingerprints: keys.map(({ jwk }) => fingerprintOf(keyFromJwk(jwk))),
});

const issuerLines = ({ name, url, fingerprints }: ReturnType<typeof describeIssuer>) => [
  `Issuer ${name}${url ? ` at ${url}` : ''}`,
  ...fingerprints.map((fingerprint) => `  key ${fingerprint}`),
];

async function trustIssuer(given: string | undefined, flags: IssuerFlags): Promise<void> {
  const url = given && webUrl(given);
  const name = flags.name ?? (url ? new URL(url).host : flags.key);
  if (!name || !(url ?? flags.key)) throw new Problem('bad-input', "Give the issuer's address, its --key, or both.");
  const { keys, anchors } = await (flags.key ? keysInFile(flags.key) : fetchIssuerKeys(url ?? ''));
  const issuer = { name, url, keys, anchors, contexts: (flags.context ?? []).map(contextOf) };
  (await walletOf(flags)).trustIssuer(issuer);
  const described = describeIssuer(issuer);
  report(flags, described, 'The wallet now trusts:', ...issuerLines(described));
}

export function registerTrust(wallet: Command): void {
  walletCommand(wallet, 'trust-issuer [url]', 'trust an issuer, by its OpenID4VCI address or its key')
    .option('--name <name>', 'what its cards call it')
    .option('--key <file>', 'its JWK, JWKS, PEM key or certificate; by default the keys that it publishes')
    .option('--context <url=file>', 'a JSON-LD context of its own (repeatable)', repeated)
    .action(trustIssuer);

  walletCommand(wallet, 'trust-verifier <client-id> <response-uri...>', 'trust a pre-registered verifier')
    .option('--key <file>', 'its JWK, JWKS or PEM key; its requests must then be signed')
    .action(async (clientId: string, responseUris: string[], flags: WalletFlags & { key?: string }) => {
      const keys = flags.key ? (await keysInFile(flags.key)).keys.map(({ jwk }) => ({ ...jwk })) : undefined;
      (await walletOf(flags)).trustVerifier({ clientId, responseUris: responseUris.map(webUrl), keys });
      report(flags, { clientId, responseUris }, `The wallet now trusts the verifier ${clientId}.`);
    });

  walletCommand(wallet, 'trusted', 'list the trusted issuers and verifiers').action(async (flags: WalletFlags) => {
    const opened = await walletOf(flags);
    const issuers = opened.issuers().map(describeIssuer);
    const verifiers = opened.verifiers().map(({ clientId, responseUris }) => ({ clientId, responseUris }));
    const lines = [
      ...issuers.flatMap(issuerLines),
      ...verifiers.map(({ clientId, responseUris }) => `Verifier ${clientId} at ${responseUris.join(', ')}`),
    ];
    report(flags, { issuers, verifiers }, ...(lines.length ? lines : ['This wallet trusts nobody yet.']));
  });

  walletCommand(wallet, 'distrust <who>', 'remove an issuer, by name or address, or a verifier').action(
    async (who: string, flags: WalletFlags) => {
      (await walletOf(flags)).distrust(who);
      report(flags, { removed: who }, `The wallet no longer trusts ${who}.`);
    },
  );
}
