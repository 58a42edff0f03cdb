// Lintel from text to verdict with every check on, and the floor: the bare signature checks, with imported keys.
import { verify } from 'node:crypto';
import { workerData } from 'node:worker_threads';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { decide } from '../../src/policy/decide.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { takeTurns } from './turns.ts';

const { issuers, request, transcript } = workerData;
const keyring = createKeyring(issuers);

async function checkIn(format: string, text: string, policy) {
  const presented =
    format === 'claim169' ? { kind: 'code', bytes: Buffer.from(text) } : { kind: 'tokens', tokens: [text] };
  const binding =
    format === 'sd-jwt' || format === 'mso_mdoc' ? { ...request, mdocTranscripts: [transcript] } : undefined;
  const now = new Date();
  const findings = await verifyPresented(presented, { keyring, now, binding });
  const { verdict } = decide(findings, policy, { now });
  if (verdict.decision !== 'accept' || (binding && verdict.holder !== 'subject'))
    throw new Error(JSON.stringify(verdict.reasons));
  const [{ checks, proven }] = findings.credentials;
  if (policy.minimumAge && !(checks.revocation === 'pass' && proven.face))
    throw new Error('The status list or the face was not read.');
}

function checkBare(signatures) {
  if (!signatures.every((signature) => verify(...signature))) throw new Error('A bare check has failed.');
}

takeTurns(({ format, rules, texts, signatures }) => {
  const policy = parsePolicy(rules);
  return {
    lintel: texts.map((text) => () => checkIn(format, text, policy)),
    floor: signatures.map((own) => () => checkBare(own)),
  };
});
