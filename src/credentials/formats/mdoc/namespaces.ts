const licenceNamespace = 'org.iso.18013.5.1';
const photoIdNamespace = 'org.iso.23220.1';

const isUnder = (name: string, parent: string) => `${name}.`.startsWith(`${parent}.`);

/**
 * The namespace that describes the holder; another may describe a guardian or a vehicle.
 * `signed` are all that the MSO lists, so that withholding one cannot promote another.
 */
export function primaryNamespace(docType: string, signed: string[]): string | undefined {
  const longestFirst = signed.toSorted((one, other) => other.length - one.length);
  const standard = /^org\.iso\.23220\./.test(docType)
    ? photoIdNamespace
    : isUnder(docType, licenceNamespace) && licenceNamespace;
  return (
    signed.find((name) => name === standard) ??
    longestFirst.find((name) => isUnder(docType, name)) ??
    [licenceNamespace, photoIdNamespace].find((name) => signed.includes(name)) ??
    signed.find((name) => signed.every((other) => isUnder(other, name)))
  );
}
