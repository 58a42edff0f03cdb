import { z } from 'zod';
import { parseJson } from '../../base/json.ts';
import { messageOf } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { preAuthorizedGrant } from '../../protocols/openid4vci/authorization.ts';
import { WalletError } from '../errors.ts';
import { sendExpectingSuccess, type HttpOptions } from '../http.ts';

const offerSchema = z.object({
  credential_issuer: z.url({ protocol: /^https?$/ }),
  credential_configuration_ids: z.tuple([z.string()], z.string()),
  grants: z
    .object({
      [preAuthorizedGrant]: z
        .object({ 'pre-authorized_code': z.string(), tx_code: z.object({}).optional() })
        .optional(),
      authorization_code: z.object({ issuer_state: z.string().optional() }).optional(),
    })
    .default({}),
});

export type Offer = z.infer<typeof offerSchema>;

/** The text of an offer's QR code, by value or by reference. */
export async function readOffer(text: string, http: HttpOptions): Promise<Offer> {
  const parameters = URL.parse(text.trim())?.searchParams;
  const uri = parameters?.get('credential_offer_uri');
  const offer = uri ? (await sendExpectingSuccess(uri, {}, http)).text : parameters?.get('credential_offer');
  if (!offer)
    throw new WalletError('InvalidOffer', 'This is not an offer of a credential (openid-credential-offer://…).');
  try {
    return parseWith(offerSchema, parseJson(offer, 'The offer'), 'The offer');
  } catch (error) {
    throw new WalletError('InvalidOffer', messageOf(error));
  }
}
