import { expect, onTestFinished, test } from 'vitest';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { createVerifier } from '../../src/credentials/threads/pool.ts';
import { anyIssuer, trustedIssuer } from '../../src/credentials/trust-material.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { newKey, now, person } from '../support/issuers/keys.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';

test('findings with long claims come back from their thread as they were found', async () => {
  const key = newKey();
  const issuers = [trustedIssuer({ id: anyIssuer, keys: [{ jwk: key.jwk }] })];
  const verifier = createVerifier(
    () => issuers,
    () => now,
  );
  onTestFinished(() => verifier.close());
  const [scan, other] = ['a'.repeat(600_000), `${'é'.repeat(600_000)}\ud800`];
  const presented = { kind: 'tokens', tokens: [signSdJwt(key, { hidden: { ...person, scan, pages: [scan, other] } })] };

  const found = await verifyPresented(presented, { keyring: createKeyring(issuers), now });
  expect(found.credentials[0].claims.pages[1] === other).toBe(true);
  expect(JSON.stringify(await verifier.verify(presented)) === JSON.stringify(found)).toBe(true);
});
