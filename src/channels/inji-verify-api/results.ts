import type { z } from 'zod';
import { requestLifetimeMs } from '../online/request-lifetime.ts';
import { checksStatus, detailsOf, statusOf, type Checked } from './checks.ts';
import type { ApiRequest, Transactions, Presentation } from './transactions.ts';
import { coded } from './refusal.ts';
import type { detailedResult, result, ResultOptions } from './schemas.ts';

const faultMessages = {
  TOKEN_MATCHING_FAILED: 'The descriptor_map of the submission is empty.',
  INVALID_VP_TOKEN: 'The vp_token is no presentation, or holds no credential.',
};

const resultOf = (checked: Checked) => ({ vc: checked.text, verificationStatus: statusOf(checked) });

/** A caller that leaves out every status the door could not learn takes that doubt upon itself, and the door is told. */
async function acceptedByWaiver({ credentials, waiveStatus }: Presentation, options: ResultOptions): Promise<boolean> {
  const unknown = credentials.flatMap(({ statuses }) => statuses.filter(({ error }) => error));
  if (!waiveStatus || !unknown.length || unknown.some(({ purpose }) => checksStatus(options, purpose))) return false;
  return (await waiveStatus()) === 'accept';
}

export interface Results {
  version1(transactionId: string): z.output<typeof result>;
  version2(
    transactionId: string,
    options: ResultOptions & { responseCode?: string },
  ): Promise<z.output<typeof detailedResult>>;
}

export function createResults(transactions: Transactions): Results {
  const itemsOf = (transactionId: string) => transactions.where((item) => item.transactionId === transactionId);

  /** Of the requests that share a transaction, the one answered last. */
  function answeredIn(transactionId: string): ApiRequest | undefined {
    const requests = itemsOf(transactionId).filter((item) => item.kind === 'request');
    if (!requests.length) throw coded(404, 'INVALID_TRANSACTION_ID', 'There is no transaction with this id.');
    const answered = requests.filter(({ outcome }) => outcome);
    return answered.sort((one, other) => (one.answer?.at ?? 0) - (other.answer?.at ?? 0)).at(-1);
  }

  function presentationIn(request: ApiRequest | undefined): Presentation {
    if (!request?.outcome) throw coded(404, 'NO_VP_SUBMISSION', 'No wallet has answered yet.');
    const { outcome, responseCode } = request;
    if (outcome.kind === 'error') throw coded(404, outcome.error, outcome.description);
    if (responseCode?.used === false) throw coded(400, 'RESPONSE_CODE_NOT_USED', 'The response code is not redeemed.');
    return outcome;
  }

  function redeem(transactionId: string, value: string): ApiRequest {
    const issued = itemsOf(transactionId)
      .filter((item) => item.kind === 'request')
      .filter((item) => item.responseCode);
    if (!issued.length) throw coded(400, 'RESPONSE_CODE_NOT_FOUND', 'This transaction has no response code.');
    const request = issued.find(({ responseCode }) => responseCode?.value === value);
    if (!request?.responseCode) {
      throw coded(400, 'RESPONSE_CODE_NOT_MATCHING', "The response code is not this transaction's.");
    }
    const code = request.responseCode;
    if (code.elapsedMs() >= requestLifetimeMs)
      throw coded(400, 'RESPONSE_CODE_EXPIRED', 'The response code has expired.');
    if (code.used) throw coded(400, 'RESPONSE_CODE_USED', 'The response code has been used.');
    code.used = true;
    return request;
  }

  return {
    version1(transactionId) {
      const latest = itemsOf(transactionId).at(-1);
      if (latest?.kind === 'credential') return { ...resultOf(latest.checked), mode: latest.mode };
      const { verdict, credentials, mode } = presentationIn(answeredIn(transactionId));
      const vpResultStatus = verdict.decision === 'accept' ? 'SUCCESS' : 'FAILED';
      return { transactionId, vpResultStatus, vcResults: credentials.map(resultOf), mode };
    },

    async version2(transactionId, options) {
      const answered = answeredIn(transactionId);
      const request = options.responseCode ? redeem(transactionId, options.responseCode) : answered;
      const presentation = presentationIn(request);
      const { verdict, credentials, mode, fault } = presentation;
      if (fault) throw coded(400, fault, faultMessages[fault]);
      const accepted = verdict.decision === 'accept' || (await acceptedByWaiver(presentation, options));
      return {
        transactionId,
        allChecksSuccessful: accepted,
        credentialResults: credentials.map((checked) => ({
          verifiableCredential: checked.text,
          holderProofCheck: checked.holder,
          ...detailsOf({ ...checked, accepted }, options),
        })),
        mode,
        ...(options.includeVerdict && { verdict }),
      };
    },
  };
}
