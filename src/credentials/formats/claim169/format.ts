// MOSIP's Claim 169: identity data in a CWT (RFC 8392), made to fit a QR code.
import type { CredentialFormat } from '../format.ts';
import { isClaim169, readClaim169 } from './code.ts';

export const claim169: CredentialFormat = {
  fromCode: (value, { decryptionKeys, source }) =>
    isClaim169(value) ? [{ credentials: [readClaim169(value, decryptionKeys, source)] }] : undefined,
  claims: {
    enumerations: { gender: ['Male', 'Female', 'Others'], maritalStatus: ['Unmarried', 'Married', 'Divorced'] },
    idIsPersonal: true,
  },
};
