// What the console may send about passes.
import { z } from 'zod';
import { attributeNames, attributes, textAttributes } from './attributes.ts';
import { dateOrders } from './birth-date.ts';
import { credentialFormats } from './issuer/credential.ts';
import { downloadFlows } from './download/offer.ts';
import { signingAlgorithms } from '../crypto/signing-key.ts';

export { passTypeSchema } from './pass-type.ts';
export { eventDateSchema } from './validity.ts';

export const personSchema = z.partialRecord(z.enum(textAttributes), z.string());
export const formatSchema = z.enum(credentialFormats);
export const flowSchema = z.enum(downloadFlows);
export const dateOrderSchema = z.enum(dateOrders);
export const algorithmSchema = z.enum(signingAlgorithms);

/** For forms: each attribute, with its words if it is an enumeration. */
export const attributeList = attributeNames.map((name) => {
  const { title, words } = attributes[name];
  return { name, title, words };
});
