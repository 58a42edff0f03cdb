import { findCredentialCode } from '../../src/credentials/input/picture.ts';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';

/** The real checks with no thread, and so no start-up cost and no time limit: for tests with many stations. */
export const createVerifier = (trusted, clock) => ({
  verify: (presented, binding) =>
    verifyPresented(presented, { keyring: createKeyring(trusted()), now: clock(), binding }),
  findCode: findCredentialCode,
  warmUp() {},
  close() {},
});
