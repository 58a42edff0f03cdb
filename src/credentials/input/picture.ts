import { isProblem } from '../../base/problem.ts';
import { readCode } from './code.ts';

function isCredential(code: Uint8Array): boolean {
  try {
    return readCode(code, []).length > 0;
  } catch (error) {
    if (isProblem(error)) return error.code === 'encrypted';
    throw error;
  }
}

/** Tickets carry links and numbers too. One of those is returned only if no code is a credential. */
export async function findCredentialCode(file: Uint8Array): Promise<Uint8Array> {
  const { findCode } = await import('../../media/qr/read.ts');
  return findCode(file, isCredential);
}
