import { randomUUID } from 'node:crypto';
import { Problem } from '../base/problem.ts';
import { attributes, type Person } from './attributes.ts';
import { signCodes } from './issuer/formats/claim169.ts';
import type { Issuer } from './issuer/issuer.ts';
import { defaultPassType, type PassType } from './pass-type.ts';
import { wholeSeconds } from '../base/epoch.ts';
import type { Pass } from './pass.ts';
import { validPeriod } from './validity.ts';

export interface PassRequest {
  person: Person;
  extras?: Pass['extras'];
  /** The same face in ever fewer bytes. The first that fits every code is taken. */
  faces?: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  type?: PassType;
  statusIndex: number;
  now: Date;
}

export async function makePass(issuer: Issuer, request: PassRequest): Promise<Pass> {
  const { person, extras = {}, faces, type = defaultPassType, statusIndex, now } = request;
  const { from, until } = validPeriod(type, now);
  const unsigned = {
    id: randomUUID(),
    type: { id: type.id, name: type.name },
    person,
    ...(Object.keys(extras).length > 0 && { extras }),
    issuedAt: wholeSeconds(now),
    ...(from > now && { validFrom: wholeSeconds(from) }),
    expiresAt: wholeSeconds(until),
    statusIndex,
  };
  const attempt = (face?: string) => {
    const pass = { ...unsigned, ...(face && { face }) };
    return { pass, ...signCodes(issuer, type, pass) };
  };

  let best = attempt();
  // With the text alone too long, no smaller photo helps.
  for await (const face of best.overflow ? [] : (faces ?? [])) {
    best = attempt(Buffer.from(face).toString('base64'));
    if (!best.overflow) break;
  }
  if (best.overflow) {
    const { label, attribute } = best.overflow;
    if (!attribute) {
      throw new Problem('does-not-fit', `The extra columns do not fit in the code "${label}". Sign fewer of them.`);
    }
    const remedy = attribute === 'face' ? 'Shorten the other attributes' : 'Shorten it';
    throw new Problem(
      'does-not-fit',
      `${attributes[attribute].title} (${attribute}) does not fit in the code "${label}". ${remedy}, or take it out of that code.`,
    );
  }
  if (!best.codes.length) {
    throw new Problem('bad-input', `None of the attributes that the codes of "${type.name}" carry is given.`);
  }
  return { ...best.pass, codes: best.codes };
}
