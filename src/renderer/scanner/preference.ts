/**
 * Base45, hex, base64 or a token; JSON; a ZIP; or a phone's `mdoc:` code. The station decides what it is: this only
 * sets it apart from a link.
 */
const credentialShape = /^\s*(?:[\dA-Z $%*+./:-]{100,}\s*$|[\w+/=.~-]{100,}\s*$|[{["].{100}|PK\p{Cc}{2}|mdoc:)/su;
const link = /^\s*[a-z][\w+.-]+:\/\//i;

export function looksLikeCredential(code: Uint8Array): boolean {
  const text = new TextDecoder('latin1').decode(code);
  return credentialShape.test(text) && !link.test(text);
}

/** A link has larger modules than the credential beside it, and so comes into focus first. */
const waitMs = 1000;

/**
 * Returns a filter over the codes that `arrived` in each frame. A credential passes at once.
 * Any other code passes after a wait, so that its holder is told what it is, unless a credential is seen with it.
 */
export function createPreference() {
  let waiting: { code: Uint8Array; since: number } | undefined;
  return (arrived: Uint8Array[], inFrame: Uint8Array[], now: number): Uint8Array[] => {
    if (inFrame.some(looksLikeCredential)) {
      waiting = undefined;
      return arrived.filter(looksLikeCredential);
    }
    waiting ??= arrived[0] && { code: arrived[0], since: now };
    if (!waiting || now - waiting.since < waitMs) return [];
    const { code } = waiting;
    waiting = undefined;
    return [code];
  };
}
