import { excerpt, isProblem, type Problem } from '../base/problem.ts';
import { authenticate, type Authentic } from './authenticate.ts';
import { typeNames } from './catalogue/documents.ts';
import { pathProblem } from './certificates/path.ts';
import { signerProblem } from './certificates/signer.ts';
import { faceIn } from './face.ts';
import type { CredentialFindings, Proven, Status } from './findings.ts';
import { identityOf } from './identity.ts';
import type { Keyring } from './keyring.ts';
import { notACredential, reasonOf, refusal } from './refusal.ts';
import { checkStatus } from './status/check.ts';
import { anyIssuer } from './trust-material.ts';
import type { Content, Unverified } from './unverified.ts';
import { validityProblem } from './validity.ts';

const statuses: Partial<Record<Problem['code'], Status>> = {
  'untrusted-issuer': 'unknown-key',
  'unknown-key': 'unknown-key',
  'type-not-trusted': 'unknown-key',
  expired: 'expired',
  'not-yet-valid': 'not-yet-valid',
  revoked: 'revoked',
  suspended: 'revoked',
};

export const statusOf = ({ code }: Problem): Status => statuses[code] ?? 'invalid';

/** Issuers publish these for anyone to download, so holding one says nothing about a visitor. */
const isPublished = ({ types, claims, document }: Content) =>
  (claims.encodedList ?? document.encodedList) !== undefined ||
  types.some((type) => /(StatusList(2021)?|RevocationList2020|DomainLinkage)Credential$/.test(type));

const isOfFamily = (type: string, family: string) => family.endsWith(':*') && type.startsWith(family.slice(0, -1));

function isTrustedFor({ format }: Unverified, { issuer, content }: Authentic): boolean {
  const { types: allowed, listed } = issuer.trusted;
  const types = typeNames([...content.types, ...(content.linkedData?.typeIris ?? [])]);
  const isNamed = types.some((type) => allowed.includes(type));
  const isInFamily = (type: string) => allowed.some((family) => isOfFamily(type, family));
  if (!listed) return allowed.length === 0 || isNamed || types.some(isInFamily);
  // A list names docTypes, and families of `vct`. In another format a listed type could ride along with any other, and
  // a licence would escape the rules for its signer.
  if (format === 'mso_mdoc') return content.types.every((type) => allowed.includes(type)) && isNamed;
  return format === 'sd-jwt' && content.types.length > 0 && content.types.every(isInFamily);
}

function kindProblem(credential: Unverified, authentic: Authentic): Problem | undefined {
  const { issuer, content } = authentic;
  if (isPublished(content)) return notACredential('it is a document that its issuer publishes');
  if (isTrustedFor(credential, authentic)) return undefined;
  return refusal('type-not-trusted', `${excerpt(issuer.trusted.name)} is not trusted for this type of credential.`);
}

function certificateProblem(credential: Unverified, authentic: Authentic, now: Date): Problem | undefined {
  const { content, path } = authentic;
  const badPath = pathProblem(path, now);
  // A document signer's certificate often expires with its credentials. "Expired" is then the more useful reason.
  const ranOutTogether =
    badPath && validityProblem(content.validity, now) && !pathProblem(path, path[0]?.notBefore ?? now);
  return (ranOutTogether ? undefined : badPath) ?? signerProblem(credential, authentic);
}

function provenIssuer({ issuer, path }: Authentic, claimed: string | undefined): Proven['issuer'] {
  const { id, name } = issuer.trusted;
  const own = claimed ?? path[0]?.name ?? id;
  return id === anyIssuer ? { id: own, name: own } : { id, name };
}

function unproven({ format, source, issuer = '' }: Unverified, problem: Problem): CredentialFindings {
  const status = statusOf(problem);
  const issuerAtFault = status === 'unknown-key' || ['key-not-issuers', 'bad-certificate'].includes(problem.code);
  return {
    ...{ format, source, issuer, status, holder: 'none', reasons: [reasonOf(problem)] },
    ...{ types: [], claims: {}, unsigned: [] },
    checks: {
      signature: issuerAtFault || problem.code === 'unknown-context' ? 'unknown' : 'fail',
      issuer: issuerAtFault ? 'fail' : 'unknown',
      dates: 'unknown',
      revocation: 'unknown',
    },
  };
}

/** A list that is held and gives no clear answer is a doubt about this credential, which no choice for a list covers. */
const acceptsUnknownRevocation = ({ issuer: { trusted, statusLists }, content }: Authentic) =>
  trusted.listed?.acceptUnknownRevocation &&
  !content.status.some((entry) => 'url' in entry && statusLists.some(({ url }) => url === entry.url));

async function assess(credential: Unverified, trusted: Keyring, now: Date) {
  const keyring = { ...trusted, issuers: [...trusted.issuers, ...trusted.listedFor(credential.certificates)] };
  const authentic = await authenticate(
    credential,
    keyring.issuers,
    (signing) => kindProblem(credential, signing) ?? certificateProblem(credential, signing, now),
  );
  const { content, path } = authentic;
  const outOfDate = validityProblem(content.validity, now);
  const revocation = await checkStatus(authentic, keyring, now);
  const problem = revocation.problem ?? outOfDate;
  const issuer = provenIssuer(authentic, credential.issuer);
  const hasDates = content.validity.from.length + content.validity.until.length > 0;
  const findings: CredentialFindings = {
    format: credential.format,
    source: credential.source,
    issuer: credential.issuer ?? path[0]?.name ?? issuer.id,
    status: problem ? statusOf(problem) : 'valid',
    holder: 'none',
    reasons: problem ? [reasonOf(problem)] : [],
    types: content.types,
    claims: content.claims,
    unsigned: content.unsigned ?? [],
    checks: {
      signature: 'pass',
      issuer: 'pass',
      dates: outOfDate ? 'fail' : hasDates ? 'pass' : 'none',
      revocation: revocation.result,
    },
    proven: {
      issuer,
      ...identityOf(content, issuer.id),
      face: await faceIn(content.claims),
      revocationProblem: revocation.doubt,
      ...(acceptsUnknownRevocation(authentic) && { unknownRevocationAccepted: true }),
      statusFetchedAt: revocation.fetchedAt,
      statusByPurpose: revocation.purposes,
      interchangeable: content.linkedData?.interchangeable ?? [],
      typeIris: content.linkedData?.typeIris ?? [],
      document: content.document,
    },
  };
  return { findings, content };
}

/** Everything about one credential but who presents it. `content` is there if a trusted key signed it. */
export async function examine(
  credential: Unverified,
  keyring: Keyring,
  now: Date,
): Promise<{ findings: CredentialFindings; content?: Content }> {
  try {
    return await assess(credential, keyring, now);
  } catch (error) {
    if (isProblem(error)) return { findings: unproven(credential, error) };
    throw error;
  }
}
