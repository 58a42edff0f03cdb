/** How long each stage of an exchange may take. */
export const timing = {
  connectMs: 15_000,
  /** From a central's first word to its start command, after which the next central gets its turn. */
  startMs: 7_000,
  /** The visitor reads the request and unlocks the wallet. There is no traffic meanwhile. */
  consentMs: 60_000,
  chunkGapMs: 10_000,
  /** For one whole message, so that a trickle of chunks cannot hold the door. */
  messageMs: 90_000,
  /** For the last message to leave before the link is dropped. */
  lingerMs: 300,
};

export type Timing = typeof timing;

/** Of a `mdoc:` code, which usually has about 160. */
export const maxEngagementCharacters = 4096;

/** A portrait is tens of kilobytes, and a wallet may send several documents. */
export const maxMessageBytes = 512 * 1024;
