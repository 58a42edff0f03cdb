import { isProblem } from '../base/problem.ts';
import { examine } from './examine.ts';
import type { Binding, CredentialFindings, Findings, Presented } from './findings.ts';
import { judgeHolder } from './holder.ts';
import { readPresented } from './input/presented.ts';
import type { Keyring } from './keyring.ts';
import { overallFindings } from './overall-findings.ts';
import { reasonOf, refusedFindings } from './refusal.ts';
import type { Bundle } from './unverified.ts';

export interface VerificationContext {
  keyring: Keyring;
  now: Date;
  binding?: Binding;
}

async function verifyBundle(
  bundle: Bundle,
  { keyring, now, binding }: VerificationContext,
): Promise<CredentialFindings[]> {
  const examined = [];
  for (const credential of bundle.credentials) examined.push(await examine(credential, keyring, now));
  const authentic = examined.flatMap(({ findings, content }) => (content ? [{ findings, content }] : []));
  // If one credential is not authentic, the whole presentation is refused. The holder's proof is then left unchecked,
  // since a JSON-LD proof needs the contexts of every credential's issuer.
  if (authentic.length < examined.length) return examined.map(({ findings }) => findings);
  try {
    const contents = authentic.map(({ content }) => content);
    const presenter = await bundle.checkPresenter?.({ binding, contents, keyring, now });
    return authentic.map(({ findings, content }) => {
      const { holder, note } = judgeHolder(content, presenter, binding, now);
      return { ...findings, holder, reasons: note ? [...findings.reasons, note] : findings.reasons };
    });
  } catch (error) {
    if (!isProblem(error)) throw error;
    return authentic.map(({ findings }) => ({ ...findings, status: 'invalid', reasons: [reasonOf(error)] }));
  }
}

/** Touches neither network, disk nor clock. Whatever is wrong with the input is in the findings, never thrown. */
export async function verifyPresented(presented: Presented, context: VerificationContext): Promise<Findings> {
  let bundles: Bundle[];
  try {
    bundles = readPresented(presented, context.keyring.decryptionKeys);
  } catch (error) {
    if (isProblem(error)) return refusedFindings(error);
    throw error;
  }
  const credentials: CredentialFindings[] = [];
  for (const bundle of bundles) credentials.push(...(await verifyBundle(bundle, context)));
  return overallFindings(credentials);
}
