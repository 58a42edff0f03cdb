// Lets the operator start adding the issuer of a credential that has just been rejected.
import { excerpt, Problem } from '../base/problem.ts';
import type { Findings } from '../credentials/findings.ts';
import type { UntrustedSample } from '../trust/operations.ts';

/** Long enough to fetch whoever knows the PIN. */
const setAsideMs = 10 * 60_000;

export interface UntrustedIssuer extends UntrustedSample {
  /** Holds a check-in's credential, in memory, if no trusted issuer signed it. */
  note(id: string, findings: Findings): void;
  /** The result has left the screen. */
  forget(id: string): void;
  /** Keeps the credential of the result on screen for the operator. It trusts nothing, and contacts nobody. */
  setAside(id: string): void;
}

export function createUntrustedIssuer(): UntrustedIssuer {
  let onScreen: { id: string; issuer: string; bytes: Buffer } | undefined;
  let aside: { sample: NonNullable<typeof onScreen>; timer: NodeJS.Timeout } | undefined;

  function discard(): void {
    clearTimeout(aside?.timer);
    aside = undefined;
  }

  return {
    note(id, { credentials }) {
      const credential = credentials.find(({ reasons }) => reasons.some(({ code }) => code === 'untrusted-issuer'));
      if (!credential) return;
      const { issuer, source } = credential;
      onScreen = {
        id,
        issuer: excerpt(issuer, 200),
        bytes: Buffer.from(typeof source === 'string' ? source : JSON.stringify(source)),
      };
    },
    forget(id) {
      if (onScreen?.id === id) onScreen = undefined;
    },
    setAside(id) {
      if (onScreen?.id !== id) throw new Problem('too-late', 'That result has left the screen. Scan it again.');
      discard();
      aside = { sample: onScreen, timer: setTimeout(discard, setAsideMs).unref() };
    },
    sample: () => aside?.sample,
    discard,
  };
}
