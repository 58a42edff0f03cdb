// Every code that a verdict or the log gives as a reason, with its meaning. Programs read the codes and the log
// stores them, so a released one never changes. The door's translations and docs/reason-codes.md are checked against these.

const evidence = {
  malformed: 'The input, or a part of it, is damaged or cannot be read',
  'over-limit': 'The input is past a limit of size, count, depth or time',
  'not-a-credential': 'The input can be read, and is something else: a link, plain text, a status list',
  'online-link': 'The code is a link to a web service, and holds no credential',
  'no-code-found': 'The image or PDF holds no QR code',
  unsupported: 'An algorithm, a proof suite or a kind of key is not supported',
  encrypted: 'The code is encrypted, and no key in the trust store opens it',
  unsigned: 'There is no signature',
  'bad-signature': 'The signature, or a digest that it covers, does not match',
  'untrusted-issuer': 'The issuer is not in the trust store',
  'unknown-key': 'The issuer is trusted, but the signing key is not held',
  'key-not-issuers': 'The signing key belongs to someone other than the named issuer',
  'type-not-trusted': 'The issuer is trusted for other types of credential only',
  'bad-certificate': "The signer's certificate, or its path to the trust anchor, fails a check",
  'unknown-context': 'A JSON-LD context is neither bundled nor pinned for the issuer',
  'unsafe-structure': 'The JSON-LD has a form in which a holder could hide or rename signed data',
  expired: 'The period of validity has ended',
  'not-yet-valid': 'The period of validity has not begun',
  revoked: 'The issuer has revoked the credential, or a certificate behind it is revoked',
  suspended: 'The issuer has suspended the credential',
  'holder-proof-missing': "The request demands a holder's proof, and there is none",
  'holder-proof-invalid': "The presentation's proof, the KB-JWT or the mdoc's device authentication is wrong",
  'holder-proof-nonstandard': "The holder's proof is one of Inji's non-standard ones, which prove nothing",
  'wrong-nonce': 'The presentation answers another request',
  'wrong-audience': 'The presentation was made for another verifier',
};

const policy = {
  'wrong-type': 'The door takes other types of credential',
  'wrong-issuer': "The door takes other issuers' credentials",
  'condition-failed': 'A claim does not meet a condition',
  'claim-missing': 'A claim that a rule needs is absent or withheld',
  'claim-interchangeable': 'A claim that a rule needs could be swapped with another under the same signature',
  'under-age': 'The visitor is under the minimum age',
  'age-unknown': 'The credential does not show that the minimum age is reached',
  'age-ambiguous': 'The credential can be read as over or under the minimum age',
  'date-ambiguous': 'A date in a condition can be read in more than one way',
  'document-expired': "The licence's or ID's own expiry date has passed",
  'list-missing': 'The policy has a guest list or block list, and none is loaded',
  'not-on-guest-list': 'The visitor is not on the guest list',
  'like-guest-list': 'The first and last name are on the guest list, with other middle names',
  'on-block-list': 'The visitor is on the block list',
  'like-block-list': 'The first and last name are on the block list, with other middle names',
  'holder-unproven': 'Nothing proves that the credential belongs to the person who shows it',
  'revocation-unknown': 'The status could not be checked, or its list is too old',
  'already-used': 'The credential has already been used to come in',
  'face-check': 'The attendant is to compare the visitor with the photo',
  'no-photo': "The credential has neither a photo nor a holder's proof, so it could be anyone's",
};

const door = {
  'log-failed': 'The log cannot be written, so nobody can be accepted',
  'check-failed': 'A fault in the station ended the check',
  'attendant-accepted': 'The attendant accepted the visitor',
  'attendant-rejected': 'The attendant turned the visitor away',
  'no-attendant': 'A review was needed, and nobody made one',
  'at-capacity': 'As many people are inside as the policy allows',
  'scanned-out': 'The door scans people out, so the credential was recorded as leaving and not judged',
  'double-entry': 'In the log only: another door let the same pass in while the two were out of touch',
};

const channel = {
  'wallet-error': 'The wallet declined, or sent an error',
  'not-what-was-asked': "The wallet's answer does not match the request",
  'request-unknown': 'The answer names no request of this door',
  'request-used': 'The request has already been answered',
  'request-expired': 'The request has expired',
  'wrong-state': "The answer's `state` is that of another request",
  'not-encrypted': 'The request demands an encrypted answer, and this one is plain',
  undecryptable: 'The answer cannot be decrypted',
  'cut-off': 'The answer did not arrive whole',
  busy: 'The station is taking too much at once',
  'host-failed': 'The hosted Inji Verify gave no result',
  'host-down': 'The hosted Inji Verify cannot be reached',
  'host-refused': 'The hosted Inji Verify refused the request',
  'attested-by-host': "A note: the hosted Inji Verify, and not this station, checked the holder's proof",
  'bluetooth-interrupted': 'The Bluetooth transfer did not finish',
  'bluetooth-no-credential': 'What the phone sent holds no credential',
  'bluetooth-phone-unsupported': "The phone's Bluetooth packets are too small for a transfer",
  'bluetooth-unreadable': 'What the phone sent cannot be decrypted or unpacked',
  'mdoc-no-bluetooth': 'A phone showed an ISO 18013-5 code, and the door has no working Bluetooth',
  'mdoc-wallet-unsupported': "The wallet's code offers no Bluetooth transport",
  'mdoc-not-connected': 'The phone that showed the code did not connect in time',
  'mdoc-not-approved': 'The visitor did not answer the request in time',
  'mdoc-nothing-shared': 'The visitor declined, has none of the documents asked for, or left',
  'mdoc-interrupted': "The phone's response stopped halfway, or the adapter failed",
  'mdoc-unreadable': "The phone's response cannot be put together or decrypted",
  'mdoc-cancelled': 'The attendant cancelled the exchange, or the station stopped',
};

/** By who gives them: the check of the credential, the policy, the door, or a channel. */
export const reasonCodes = { evidence, policy, door, channel };

export type EvidenceCode = keyof typeof evidence;
export type PolicyCode = keyof typeof policy;
export type ReasonCode = EvidenceCode | PolicyCode | keyof typeof door | keyof typeof channel;

const isReasonCode = (code: unknown): code is ReasonCode =>
  typeof code === 'string' && Object.values(reasonCodes).some((group) => Object.hasOwn(group, code));

export const isEvidenceCode = (code: string): code is EvidenceCode => Object.hasOwn(evidence, code);

/** Any failure as a visitor's reason. One that has no reason code of its own is a fault of the station. */
export const asReason = ({ code, message }: { code: unknown; message: string }) => ({
  code: isReasonCode(code) ? code : 'check-failed',
  message,
});
