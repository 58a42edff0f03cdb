import type { RequestFormat } from '../../credentials/catalogue/documents.ts';
import type { RequestedClaim, RequestedDocument } from '../../credentials/catalogue/request.ts';

export interface ClaimRequirement {
  /** Any one of these will do, the most private first. A dot descends into a claim. */
  names: string[];
  required: boolean;
}

/** What a door requires of a presentation, before it is put into DCQL or Presentation Exchange. */
export interface PresentationRequirements {
  purpose: string;
  formats: RequestFormat[];
  /** Any one of these will do. DCQL has a query for each, and a presentation definition a descriptor for each mdoc. */
  documents: RequestedDocument[];
  /** For a definition's one descriptor of JSON credentials: any of these types, or with none any credential. */
  types: string[];
  /** For that descriptor too. A wallet takes the first name that it finds, so the others disclose nothing. */
  claims: ClaimRequirement[];
}

const isRequired = ({ required }: { required: boolean }) => required;

/** Without what is only shown or logged, for a request that is otherwise too large. */
export function requiredOnly(requirements: PresentationRequirements, { dcql = false } = {}): PresentationRequirements {
  function claimsOf({ format, known, claims }: RequestedDocument): RequestedClaim[] {
    const required = claims.filter(isRequired);
    // A DCQL query for an mdoc has to name an element that exists.
    return dcql && format === 'mso_mdoc' && known && !required.length ? claims.slice(0, 1) : required;
  }
  return {
    ...requirements,
    claims: requirements.claims.filter(isRequired),
    documents: requirements.documents.map((document) => ({ ...document, claims: claimsOf(document) })),
  };
}
