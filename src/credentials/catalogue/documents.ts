// The kinds of document that the station knows by name, with the claim names that their issuers really use.

/** The formats that a wallet can be asked for. A Claim 169 code has no form of presentation. */
export const requestFormats = ['ldp_vc', 'sd-jwt', 'jwt_vc', 'mso_mdoc'] as const;
export type RequestFormat = (typeof requestFormats)[number];

/** One kind of document in one format. */
export interface KnownDocument {
  /** In the operator's words. The same for every format of a document. */
  name: string;
  format: RequestFormat;
  /** Its document types, `vct` values or W3C types. Wallets compare these exactly, so each spelling is listed. */
  types: string[];
  /** Every type that starts like this is such a document too. */
  typePrefix?: string;
  /** Claims that every such document has, the least revealing first. */
  mandatory: string[];
  optional: string[];
  /** It has `age_over_NN` elements (ISO/IEC 18013-5 §7.2.5), and so is never asked for a birth date to prove an age. */
  attestsAge?: boolean;
  /** Issuers add claims of their own, so a claim that is not listed may still exist. */
  extensible?: boolean;
}

const words = (text: string) => text.trim().split(/\s+/);

export const drivingLicenceType = 'org.iso.18013.5.1.mDL';
export const pidDocType = 'eu.europa.ec.eudi.pid.1';
export const ageAttestationType = 'eu.europa.ec.av.1';

/** ISO/IEC 18013-5 §7.2.1. */
const drivingLicence: KnownDocument = {
  name: 'Driving licence',
  format: 'mso_mdoc',
  types: [drivingLicenceType],
  mandatory: words(`issuing_country issuing_authority family_name given_name birth_date issue_date expiry_date
    document_number portrait driving_privileges un_distinguishing_sign`),
  optional: words(`administrative_number sex height weight eye_colour hair_colour birth_place resident_address
    portrait_capture_date age_in_years age_birth_year issuing_jurisdiction nationality resident_city resident_state
    resident_postal_code resident_country family_name_national_character given_name_national_character
    signature_usual_mark`),
  attestsAge: true,
};

/** The EU's person identification data (PID). Its rulebook has had no age elements since version 1.1. */
const pidAsMdoc: KnownDocument = {
  name: 'EU identity card',
  format: 'mso_mdoc',
  types: [pidDocType],
  mandatory: words('issuing_country issuing_authority family_name given_name birth_date expiry_date nationality'),
  optional: words(`place_of_birth birth_place resident_address resident_country resident_state resident_city
    resident_postal_code resident_street resident_house_number personal_administrative_number portrait
    family_name_birth given_name_birth sex email_address mobile_phone_number document_number issuing_jurisdiction
    issuance_date`),
};

const pidAsSdJwt: KnownDocument = {
  name: pidAsMdoc.name,
  format: 'sd-jwt',
  types: ['urn:eudi:pid:1', 'urn:eudi:pid:de:1'],
  // Each member state may define a type of its own.
  typePrefix: 'urn:eudi:pid:',
  mandatory: words('issuing_country issuing_authority family_name given_name birthdate date_of_expiry nationalities'),
  optional: words(`place_of_birth address personal_administrative_number picture birth_family_name birth_given_name
    sex email phone_number document_number issuing_jurisdiction date_of_issuance`),
};

/** ISO/IEC TS 23220-4. */
const photoId: KnownDocument = {
  name: 'Photo ID',
  format: 'mso_mdoc',
  types: ['org.iso.23220.photoid.1', 'org.iso.23220.photoID.1'],
  mandatory: words('issuing_country family_name given_name birth_date portrait issue_date expiry_date'),
  optional: words(`issuing_authority issuing_authority_unicode family_name_unicode given_name_unicode age_in_years
    age_birth_year portrait_capture_date birthplace name_at_birth resident_address resident_city resident_postal_code
    resident_country sex nationality document_number issuing_subdivision family_name_latin1 given_name_latin1`),
  attestsAge: true,
};

/** The EU's proof of age. It has no name and no portrait. */
const ageAttestation: KnownDocument = {
  name: 'EU proof of age',
  format: 'mso_mdoc',
  types: [ageAttestationType],
  mandatory: ['age_over_18'],
  optional: [],
  attestsAge: true,
};

/** Each country that runs MOSIP chooses its own further attributes. */
const mosipId: KnownDocument = {
  name: 'MOSIP national ID',
  format: 'ldp_vc',
  types: ['MOSIPVerifiableCredential'],
  mandatory: [],
  optional: words('fullName dateOfBirth face gender UIN VID email phone addressLine1 city province region postalCode'),
  extensible: true,
};

/** The likeliest first, because some wallets look only at the first document of a request. */
export const standardDocuments = [drivingLicence, pidAsMdoc, pidAsSdJwt, photoId, ageAttestation, mosipId];

const passDocTypePrefix = 'org.lintel.pass.';

/** A pass's document type as an mdoc, which is its namespace too. */
export const passDocType = (passTypeId: string) => passDocTypePrefix + passTypeId;

/** The id of the pass type that an mdoc's document type stands for, if it does. */
export function passTypeIdOf(docType: string): string | undefined {
  const id = docType.slice(passDocTypePrefix.length);
  // Else `org.lintel.pass.org.iso.18013.5.1.mDL` would be taken for a licence, without a licence's checks.
  return docType.startsWith(passDocTypePrefix) && /^[A-Z][A-Za-z\d]*$/.test(id) ? id : undefined;
}

/** The names by which a policy or a trust entry takes a credential: a pass type's id covers its mdoc too. */
export const typeNames = (types: string[]) => [...types, ...types.flatMap((type) => passTypeIdOf(type) ?? [])];

const passAttributes = words(`idNumber version language firstName middleName lastName dateOfBirth gender address email
  phone nationality maritalStatus guardian secondaryFullName secondaryLanguage locationCode legalStatus
  countryOfIssuance face`);

/** A station's pass in each format. Its W3C types expand by the context for undefined terms. */
export function passDocuments({ id, name }: { id: string; name: string }): KnownDocument[] {
  const w3cTypes = [`https://www.w3.org/ns/credentials/undefined-term#${id}`, id];
  const types = { 'sd-jwt': [id], mso_mdoc: [passDocType(id)], ldp_vc: w3cTypes, jwt_vc: w3cTypes };
  return requestFormats.map((format) => ({
    name,
    format,
    types: types[format],
    mandatory: ['fullName'],
    optional: passAttributes,
    // An operator can sign further columns, such as a ticket type.
    extensible: true,
  }));
}
