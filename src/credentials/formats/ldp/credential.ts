import { asList, asText, isText, type JsonObject } from '../../../base/json.ts';
import { excerpt, malformed } from '../../../base/problem.ts';
import type { PublicKey } from '../../../crypto/public-key.ts';
import { latestOf, type Identity } from '../../identity.ts';
import { altered, refusal, unsigned } from '../../refusal.ts';
import type { Content, Unverified } from '../../unverified.ts';
import { isoDates } from '../../validity.ts';
import { contentOf, hintsOf, idOf } from '../../w3c/data-model.ts';
import { dataModelContexts } from './bundled.ts';
import type { ContextSet, PinnedContexts } from './contexts.ts';
import { contextUrlsWithin } from './declared-contexts.ts';
import { linkedIdentity } from './identity.ts';
import type { Covered } from './proof-hash.ts';
import { keyIdOf, proofsOf, verifyProof } from './proof.ts';
import { suiteOf } from './suites.ts';

function signedContent(
  covered: Covered & { digest: Buffer },
  issuer: string | undefined,
  contexts: ContextSet,
  source: JsonObject,
  identity: Identity,
): Content {
  const { signed, unsigned, typeIris, interchangeable } = covered.document;
  // Without this, a proof that the issuer's key made to authenticate could pass for an issued credential.
  if (covered.options.proofPurpose !== 'assertionMethod') throw altered('its proof was made for another purpose');
  if (issuer === undefined || idOf(signed.issuer) !== issuer)
    throw malformed('The signature does not cover who issued this credential.');
  // Wallet queries filter on `@context` and `proof.type`, so the document keeps them. Neither is a claim.
  const framing = { '@context': source['@context'], proof: { type: covered.options.type } };
  const content = contentOf({ ...signed, ...framing }, covered.digest);
  const validity = { ...content.validity, until: [...content.validity.until, ...isoDates(covered.options.expires)] };
  return {
    ...content,
    validity,
    // Without the proof's own expiry, since another proof may last longer.
    identity: { validUntil: latestOf(content.validity.until), ...identity },
    unsigned,
    linkedData: { typeIris, interchangeable, contexts, created: asText(covered.options.created) },
  };
}

/** In a set of proofs, one by a trusted key is enough. */
export function readLinkedCredential(source: JsonObject): Unverified {
  const { proof: _, ...document } = source;
  const proofs = proofsOf(source);
  const issuer = idOf(document.issuer);
  const contextUrls = [...new Set(contextUrlsWithin(source))];
  const supported = proofs.flatMap((proof) => {
    const suite = suiteOf(proof);
    return suite ? [{ document, proof, suite }] : [];
  });

  async function open(keys: PublicKey[], pinned: PinnedContexts): Promise<Content | undefined> {
    if (!dataModelContexts.includes(asText(asList(document['@context'])[0]) ?? '')) {
      throw malformed('This credential does not start with the context of the data model.');
    }
    for (const secured of supported) {
      for (const contexts of pinned.choices(contextUrls)) {
        const covered = await verifyProof(secured, keys, contexts);
        if (!covered) continue;
        const maySha384 = proofs.length > 1 || keys.some(({ type }) => type === 'P-384');
        const identity = await linkedIdentity({ secured, covered, contexts, maySha384 });
        return signedContent(covered, issuer, contexts, source, identity);
      }
    }
    return undefined;
  }

  return {
    format: 'ldp_vc',
    source,
    issuer,
    keyIds: proofs.map(keyIdOf).filter(isText),
    certificates: [],
    requireSignature() {
      const [first] = proofs;
      if (!first || !proofs.some(({ jws, proofValue }) => jws ?? proofValue)) throw unsigned();
      const name = excerpt(asText(first.cryptosuite ?? first.type) ?? 'unnamed', 40);
      if (supported.length === 0)
        throw refusal('unsupported', `This credential has a kind of proof that is not supported: ${name}.`);
    },
    open,
    hints: () => ({ ...hintsOf(document), contextUrls }),
  };
}
