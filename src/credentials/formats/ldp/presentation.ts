import { withoutFragment } from '../../../crypto/did.ts';
import { asList, isObject, isText, type JsonObject } from '../../../base/json.ts';
import { badHolderProof, checkRequest, presenterKey } from '../../holder.ts';
import type { Presenter, PresenterCheck } from '../../unverified.ts';
import { isoDates } from '../../validity.ts';
import { joinContexts } from './contexts.ts';
import { keyIdOf, proofsOf, verifyProof } from './proof.ts';
import { suiteOf } from './suites.ts';

/** Inji 0.15 and 0.16 put an ordinary JWT where a detached signature belongs. It does not cover the nonce. */
const isInjiLegacy = ({ jws }: JsonObject) => isText(jws) && /^[^.]+\.[^.]+\./.test(jws);

export async function checkLinkedPresenter(source: JsonObject, check: PresenterCheck): Promise<Presenter> {
  const { binding, contents, keyring, now } = check;
  const { proof: _, ...document } = source;
  const [proof] = proofsOf(source);
  if (!proof) return 'missing';
  if (isInjiLegacy(proof)) {
    // Unsigned, so it proves nothing; but an answer that admits to being for another request is still wrong.
    if (proof.challenge !== undefined) checkRequest({ nonce: binding?.nonce }, proof.challenge, undefined);
    return 'inji-legacy';
  }
  const suite = suiteOf(proof);
  const keyId = keyIdOf(proof) ?? '';
  const key = presenterKey(keyId, keyring);
  if (!binding && !(key && suite)) return 'unchecked';
  if (!suite || suite.form === 'sd') throw badHolderProof('it is of a kind that is not supported');
  if (!key) throw badHolderProof('its key cannot be found offline');

  const contexts = joinContexts(contents.flatMap(({ linkedData }) => linkedData?.contexts ?? []));
  const covered = await verifyProof({ document, proof, suite, isPresentation: true }, [key], contexts);
  if (!covered) throw badHolderProof('its signature does not match');
  // A credential given as text, or under a member that no context defines, never reaches the signed graph.
  const isOutside = (path: string) => /^verifiableCredential(\.\d+)?$/.test(path);
  if (
    covered.document.unsigned.some(isOutside) ||
    (suite.form !== 'jcs' && !asList(document.verifiableCredential).every(isObject))
  ) {
    throw badHolderProof('it does not cover every credential');
  }
  // Inji may leave the purpose out. Its `created` is local time marked as UTC, so freshness comes from the nonce alone.
  const { proofPurpose = 'authentication', expires, challenge, domain } = covered.options;
  if (proofPurpose !== 'authentication') throw badHolderProof('it was made for another purpose');
  if (isoDates(expires).some((end) => end <= now)) throw badHolderProof('it has expired');
  return checkRequest(binding, challenge, domain) ? { key, did: withoutFragment(keyId) } : 'unchecked';
}
