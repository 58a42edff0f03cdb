// The bodies of the Inji Verify API. Requests are checked with these, and the OpenAPI document is made from them.
import { z } from 'zod';
import { definitionSchema } from '../../protocols/openid4vp/definition/schema.ts';

const id = z.string().max(200);
/** Inji Verify reads a number where it expects text, and its own API collection sends one. */
const givenId = z.union([id, z.int().transform(String)]);
const milliseconds = z.int().describe('Epoch milliseconds.');
const option = (description: string) => z.boolean().default(false).describe(description);

export const requestBody = z.object({
  clientId: z
    .string()
    .max(2000)
    .regex(/\S/, 'The clientId is blank.')
    .describe('Used as given. One that starts with "did" makes a request by reference.'),
  presentationDefinition: z.optional(definitionSchema),
  presentationDefinitionId: givenId.optional().describe('A stored definition. It wins over presentationDefinition.'),
  transactionId: givenId.optional().describe('Several requests may share one.'),
  nonce: givenId.optional(),
  acceptVPWithoutHolderProof: option('Accepts an unsigned presentation, and skips its nonce and domain check.'),
  responseCodeValidationRequired: option('For flows on one device: results wait for the response code.'),
});

export const createdRequest = z.object({
  transactionId: id,
  requestId: id,
  expiresAt: milliseconds,
  requestUri: z.string().optional().describe('For a DID client.'),
  authorizationDetails: z
    .object({
      responseType: z.literal('vp_token'),
      responseMode: z.literal('direct_post'),
      issuedAt: milliseconds,
      clientId: z.string(),
      presentationDefinition: definitionSchema,
      presentationDefinitionUri: z.string().optional(),
      nonce: z.string(),
      responseUri: z.string(),
      acceptVPWithoutHolderProof: z.boolean(),
      responseCodeValidationRequired: z.boolean(),
    })
    .optional()
    .describe('For any other client.'),
});

export const requestStatus = z.object({ status: z.enum(['ACTIVE', 'VP_SUBMITTED', 'EXPIRED']) });

export { definitionSchema };

export const didDocument = z.looseObject({ id: z.string(), verificationMethod: z.array(z.looseObject({})) });

export const submissionForm = z.object({
  state: z.string().describe('The request id.'),
  vp_token: z.string().optional(),
  presentation_submission: z.string().optional(),
  error: z.string().optional(),
  error_description: z.string().optional(),
});

export const submissionReply = z.object({ redirect_uri: z.string().optional() });

const checkOptions = z.object({
  skipStatusChecks: option('Leaves revocation out of the result.'),
  statusCheckFilters: z.array(id).max(20).default([]).describe('The status purposes to check; empty for all.'),
  includeClaims: option('Returns the signed claims.'),
});

export const resultOptions = checkOptions.extend({ includeVerdict: option("Lintel only: adds the door's verdict.") });
export const sessionOptions = resultOptions.extend({ responseCode: id.optional() });
export const verificationBody = resultOptions.extend({
  verifiableCredential: z.string().regex(/\S/, 'The credential is blank.'),
});
export const credentialBody = z.object({ vc: z.string().min(1), transactionId: givenId.optional() });
export const transaction = z.object({ transactionId: id });

export const credentialStatus = z.object({ verificationStatus: z.enum(['SUCCESS', 'INVALID', 'EXPIRED', 'REVOKED']) });
const credentialResult = credentialStatus.extend({ vc: z.string() });

const mode = z.enum(['demo', 'rehearsal']).optional().describe('Lintel only: present when no real visitor was let in.');

export const singleStatus = credentialStatus.extend({ mode });

export const result = z.union([
  transaction.extend({ vpResultStatus: z.enum(['SUCCESS', 'FAILED']), vcResults: z.array(credentialResult), mode }),
  credentialResult.extend({ mode }),
]);

export const codedError = z.object({ errorCode: z.string(), errorMessage: z.string() });
export const frameworkError = z.object({
  timestamp: z.string(),
  status: z.int(),
  error: z.string(),
  message: z.string(),
});

const check = z.object({ valid: z.boolean(), error: codedError.nullable() });

const credentialChecks = z.object({
  allChecksSuccessful: z.boolean(),
  schemaAndSignatureCheck: check,
  expiryCheck: z.object({ valid: z.boolean() }).nullable(),
  statusCheck: z.array(check.extend({ purpose: z.string() })),
  claims: z.record(z.string(), z.unknown()),
});

const verdict = z.looseObject({ decision: z.enum(['accept', 'review', 'reject']) }).optional();

export const verificationResult = credentialChecks.extend({ mode, verdict });

export const detailedResult = transaction.extend({
  allChecksSuccessful: z.boolean(),
  credentialResults: z.array(
    credentialChecks.extend({ verifiableCredential: z.string(), holderProofCheck: check.nullable() }),
  ),
  mode,
  verdict,
});

export type RequestBody = z.output<typeof requestBody>;
export type CheckOptions = z.output<typeof checkOptions>;
export type ResultOptions = z.output<typeof resultOptions>;
export type Check = z.output<typeof check>;
export type CredentialChecks = z.output<typeof credentialChecks>;
export type VerificationStatus = z.output<typeof credentialStatus>['verificationStatus'];
