// What issuers call the same thing: MOSIP and Claim 169, ISO 18013-5, OpenID Connect, the EU's PID, schema.org.

export const fullNames = ['fullName', 'name', 'full_name'];
export const givenNames = ['given_name', 'firstName', 'givenName'];
export const middleNames = ['middle_name', 'middleName'];
export const familyNames = ['family_name', 'lastName', 'familyName', 'surname'];
/** In a W3C credential `id` names the holder's key, so the number that Claim 169 calls `id` goes by another name. */
export const idNames = ['idNumber', 'id'];
export const faceNames = ['face', 'portrait', 'picture', 'photo'];
export const birthDateNames = ['dateOfBirth', 'birth_date', 'birthdate', 'birthDate', 'dob'];
export const ageNames = ['age_in_years', 'age'];

export const overAgeNames = (age: number) => [`age_over_${age}`, `age_equal_or_over.${age}`, `is_over_${age}`];

/** `date_of_birth`, `dateOfBirth` and "Date of birth" are one name. */
export const bareName = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

export const isOneOf = (name: string, names: string[]) => names.some((known) => bareName(known) === bareName(name));

export const isFaceClaim = (name: string) => isOneOf(name, [...faceNames, 'faceImage', 'profileImage', 'image']);
