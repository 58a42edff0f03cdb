import type { RequestedClaim, RequestedDocument } from '../../credentials/catalogue/request.ts';

/** What the holders of some documents are asked to share, in the operator's words. */
export interface RequestSummary {
  documents: string[];
  claims: Pick<RequestedClaim, 'label' | 'required' | 'retained'>[];
  /** Some of these documents are in a format that cannot be shared in part. */
  sentWhole: boolean;
}

const isSentWhole = ({ format }: RequestedDocument) => format === 'ldp_vc' || format === 'jwt_vc';

/** The formats of a document differ little, and an unknown one may be asked for its age in two ways. */
function claimsOf(documents: RequestedDocument[]): RequestSummary['claims'] {
  const lists = documents.map(({ claims }) => claims);
  const firstLabels = [...new Set(lists.flatMap((claims) => claims[0]?.label ?? []))];
  const isEither = documents.every(({ known }) => !known) && firstLabels.length > 1;
  const claims = lists.flatMap((claims) =>
    claims.map((claim, at) => (isEither && at === 0 ? { ...claim, label: firstLabels.join(', or else: ') } : claim)),
  );
  return [...Map.groupBy(claims, ({ label }) => label)].map(([label, same]) => ({
    label,
    required: same.some(({ required }) => required),
    retained: same.some(({ retained }) => retained),
  }));
}

/** One entry for the documents that are asked for the same. */
export function summarizeRequest(documents: RequestedDocument[]): RequestSummary[] {
  const each = [...Map.groupBy(documents, ({ name }) => name)].map(([name, formats]) => ({
    name,
    asked: { claims: claimsOf(formats), sentWhole: formats.some(isSentWhole) },
  }));
  return [...Map.groupBy(each, ({ asked }) => JSON.stringify(asked)).values()].flatMap((same) =>
    same[0] ? [{ documents: same.map(({ name }) => name), ...same[0].asked }] : [],
  );
}
