// The ways in which an exchange ends without a document, in words for the door.
import { Problem } from '../../base/problem.ts';

export const phoneNotFound = () =>
  new Problem('mdoc-not-connected', 'The phone did not connect. Turn its Bluetooth on, and show a new code.');

export const nothingShared = () =>
  new Problem('mdoc-nothing-shared', 'Nothing was shared. The visitor declined, or has no ID that this door asks for.');

export const notApproved = () =>
  new Problem('mdoc-not-approved', 'The request was not approved on the phone in time. Show a new code.');

export const interrupted = () =>
  new Problem('mdoc-interrupted', 'The transfer did not finish. Keep the phone near the door, and show a new code.');

export const unreadable = (cause: string) =>
  new Problem('mdoc-unreadable', `What the phone sent cannot be read: ${cause}. Show a new code.`);

export const walletError = (cause: string) =>
  new Problem('wallet-error', `The wallet shared nothing, and reports ${cause}.`);
