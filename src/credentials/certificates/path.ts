// RFC 5280 §6, without policies. Revocation is in `status/`.
import { attributeOf, isAllowed, sameName, type GeneralName } from '../../crypto/x509/names.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import { refusal } from '../refusal.ts';
import { hasStarted } from '../validity.ts';

export const badCertificate = (cause: string) =>
  refusal('bad-certificate', `The issuer's certificate cannot be trusted: ${cause}.`);

function namesOf({ subject, alternativeNames }: Certificate): GeneralName[] {
  const email = attributeOf(subject, 'email');
  return [
    ...(subject.length > 0 ? [{ form: 'directory', name: subject } as const] : []),
    ...(email === undefined ? [] : [{ form: 'email', text: email } as const]),
    ...alternativeNames,
  ];
}

/** §6.1.3 (b) and (c), with the anchor's constraints too (RFC 5937). An authority's own renewal is exempt. */
const keepsNameConstraints = (path: Certificate[]) =>
  path.every(
    ({ nameConstraints }, position) =>
      !nameConstraints ||
      path
        .slice(0, position)
        .filter(({ subject, issuer }, at) => at === 0 || !sameName(subject, issuer))
        .flatMap(namesOf)
        .every((name) => isAllowed(nameConstraints, name)),
  );

export function pathProblem(path: Certificate[], now: Date) {
  // A trust anchor is an input to path validation (§6.1.1), so its own signature is not judged.
  const [issued, authorities] = [path.slice(0, -1), path.slice(1)];
  if (authorities.some(({ authorityDepth = -1 }, below) => authorityDepth < below)) {
    return badCertificate('it was issued by one that may not issue it');
  }
  if (issued.some(({ signed }) => signed.scheme?.digest === 'sha1')) {
    return badCertificate('it is signed with SHA-1, which can be forged');
  }
  const isDamaged = path.length > 1 && path.some(({ hasDamagedRestriction }) => hasDamagedRestriction);
  if (isDamaged || issued.some(({ hasUnknownRestriction }) => hasUnknownRestriction)) {
    return badCertificate('it has a restriction that Lintel cannot apply');
  }
  if (!keepsNameConstraints(path)) return badCertificate('it has a name that its authority may not certify');
  if (!path.every(({ notAfter }) => now <= notAfter)) return badCertificate('it has expired');
  if (!path.every(({ notBefore }) => hasStarted(notBefore, now))) return badCertificate('it is not valid yet');
  return undefined;
}
