// A door's requirements as a presentation definition (Presentation Exchange 2.0; OpenID4VP draft 23 §5.4).
import type { RequestFormat } from '../../../credentials/catalogue/documents.ts';
import type { RequestedClaim, RequestedDocument } from '../../../credentials/catalogue/request.ts';
import type { ClaimRequirement, PresentationRequirements } from '../requirements.ts';
import type { Dialect } from '../style.ts';
import { bracketed, pathTo } from './json-path.ts';
import type { Definition, Descriptor, Field } from './schema.ts';

const alg = ['ES256', 'EdDSA', 'RS256', 'ES256K'];

// Inji offers a credential only if its proof type or algorithm is listed, under the name that it was issued with.
const formatEntries: Record<Exclude<RequestFormat, 'mso_mdoc'>, Descriptor['format']> = {
  ldp_vc: {
    ldp_vc: {
      proof_type: [
        'Ed25519Signature2020',
        'Ed25519Signature2018',
        'RsaSignature2018',
        'EcdsaSecp256k1Signature2019',
        'EcdsaSecp256r1Signature2019',
        'DataIntegrityProof',
      ],
    },
  },
  'sd-jwt': { 'vc+sd-jwt': { 'sd-jwt_alg_values': alg }, 'dc+sd-jwt': { 'sd-jwt_alg_values': alg } },
  jwt_vc: { jwt_vc_json: { alg: ['ES256', 'EdDSA'] } },
};

const escapePattern = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** A credential writes its types short, though a policy may name them by IRI. */
const withShortName = (type: string) => [type, /^https?:.*[#/]([^#/]+)$/.exec(type)?.[1] ?? type];

interface Audience {
  inji: boolean;
  dialect?: Dialect;
}

function jsonDescriptor({ formats, types, claims }: PresentationRequirements, { inji, dialect }: Audience): Descriptor {
  const w3c = formats.includes('ldp_vc') || formats.includes('jwt_vc');
  const sdJwt = formats.includes('sd-jwt');
  const either = (inW3c: string[], inSdJwt: string[]) => [...(w3c ? inW3c : []), ...(sdJwt ? inSdJwt : [])];

  function claimFields({ names, required }: ClaimRequirement): Field[] {
    const inSubject = names.map((name) => pathTo(['credentialSubject', ...name.split('.')]));
    const inPayload = names.map((name) => pathTo(name.split('.')));
    if (required) return [{ path: either(inSubject, inPayload) }];
    // A W3C credential travels whole, so only an SD-JWT needs to be asked for what is optional.
    if (!sdJwt) return [];
    // Inji hides a credential that lacks an optional field, so the last paths are ones that always exist.
    return [{ path: [...inPayload, ...(inji ? either(['$.type'], ['$.vct']) : [])], optional: true }];
  }

  const pattern = `^(${[...new Set(types.flatMap(withShortName))].map(escapePattern).join('|')})$`;
  const typeField: Field = { path: either(['$.type[*]'], ['$.vct']), filter: { type: 'string', pattern } };
  const fields = [...(types.length ? [typeField] : []), ...claims.flatMap(claimFields)];
  const entries = formats.flatMap((name) => (name === 'mso_mdoc' ? [] : Object.entries(formatEntries[name] ?? {})));
  return {
    id: 'credential',
    // Draft 21 is older than the name `dc+sd-jwt`, and Credo refuses a definition that has it.
    format: Object.fromEntries(entries.filter(([name]) => dialect !== 'draft-21' || name !== 'dc+sd-jwt')),
    constraints: { ...(sdJwt && { limit_disclosure: 'preferred' }), ...(fields.length > 0 && { fields }) },
  };
}

/** A field finds one claim, so a name in two halves takes two fields. A whole name meets both. */
function elementFields({ alternatives, required, retained }: RequestedClaim): Field[] {
  const count = Math.max(...alternatives.map(({ length }) => length));
  return Array.from({ length: count }, (_, at) => ({
    path: [...new Set(alternatives.map((paths) => `$${(paths[at] ?? paths[0] ?? []).map(bracketed).join('')}`))],
    intent_to_retain: retained,
    ...(!required && { optional: true }),
  }));
}

/** The lists of claims for one unknown type differ only in how they prove an age. A field's paths are alternatives already. */
const mergedClaims = (documents: RequestedDocument[]) =>
  (documents[0]?.claims ?? []).map((claim, at) => ({
    ...claim,
    alternatives: documents.flatMap(({ claims }) => claims[at]?.alternatives ?? []),
  }));

/** ISO/IEC 18013-7 Annex B: the id is the document type. Inji sends an mdoc whole, and is not asked for what is optional. */
function mdocDescriptor(docType: string, claims: RequestedClaim[], inji: boolean): Descriptor {
  const fields = claims.filter(({ required }) => required || !inji).flatMap(elementFields);
  return {
    id: docType,
    format: { mso_mdoc: { alg: ['ES256', 'EdDSA'] } },
    constraints: { limit_disclosure: inji ? 'preferred' : 'required', ...(fields.length > 0 && { fields }) },
  };
}

/** One credential in any of the formats, with the claims that the door needs. */
export function deriveDefinition(requirements: PresentationRequirements, audience: Audience): Definition {
  const { inji } = audience;
  const mdocs = requirements.documents.filter(({ format }) => format === 'mso_mdoc');
  const byDocType = Map.groupBy(mdocs, ({ types: [docType = ''] }) => docType);
  const descriptors = [
    jsonDescriptor(requirements, audience),
    ...[...byDocType].map(([docType, documents]) => mdocDescriptor(docType, mergedClaims(documents), inji)),
  ];
  const heading = { id: 'door', purpose: requirements.purpose };
  if (descriptors.length === 1) return { ...heading, input_descriptors: descriptors };
  return {
    ...heading,
    submission_requirements: [{ rule: 'pick', count: 1, from: 'any' }],
    input_descriptors: descriptors.map((descriptor) => ({ ...descriptor, group: ['any'] })),
  };
}
