// Claim 169 1.2.1, §3.
import { cborToJson, isCborMap, type CborMap } from '../../../base/cbor.ts';
import type { Json, JsonObject } from '../../../base/json.ts';

const numbered = (first: number, names: string) => names.split(/\s+/).map((name, at) => [first + at, name] as const);

const demographics = numbered(
  1,
  `id version language fullName firstName middleName lastName dateOfBirth gender address email phone nationality
  maritalStatus guardian photo photoFormat bestQualityFingers secondaryFullName secondaryLanguage locationCode
  legalStatus countryOfIssuance`,
);
const biometrics = numbered(
  50,
  `rightThumb rightPointerFinger rightMiddleFinger rightRingFinger rightLittleFinger leftThumb leftPointerFinger
  leftMiddleFinger leftRingFinger leftLittleFinger rightIris leftIris face rightPalmPrint leftPalmPrint voice`,
);
const attributeNames = new Map<unknown, string>([...demographics, ...biometrics]);
const biometricNames = new Set(biometrics.map(([, name]) => name));
const biometricMembers = new Map<unknown, string>(numbered(0, 'data format subFormat issuer'));

/** PixelPass 0.6 writes the numbers as text. Unassigned keys keep their number, and an assigned one always wins. */
function named(map: CborMap, names: Map<unknown, string>, convert: (value: unknown, name: string) => Json): JsonObject {
  const nameOf = (key: unknown) => names.get(/^\d+$/.test(String(key)) ? Number(key) : key) ?? String(key);
  const entries = [...map].sort(([one], [other]) => Number(names.has(one)) - Number(names.has(other)));
  return Object.fromEntries(entries.map(([key, value]) => [nameOf(key), convert(value, nameOf(key))]));
}

function attributeValue(value: unknown, name: string): Json {
  // The specification's own example has the text "1".
  if ((name === 'gender' || name === 'maritalStatus') && typeof value === 'string' && /^\d$/.test(value))
    return Number(value);
  if (!biometricNames.has(name)) return cborToJson(value);
  // A list by the specification's table, and one map in its example and in Certify.
  return [value].flat().map((item) => (isCborMap(item) ? named(item, biometricMembers, cborToJson) : cborToJson(item)));
}

export const namedAttributes = (attributes: CborMap) => named(attributes, attributeNames, attributeValue);
