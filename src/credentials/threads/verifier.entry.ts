import { parentPort } from 'node:worker_threads';
import { findCredentialCode } from '../input/picture.ts';
import { createKeyring } from '../keyring.ts';
import { verifyPresented } from '../verify.ts';
import { countValues } from '../../base/json.ts';
import { isProblem } from '../../base/problem.ts';
import type { JobReply, JobRequest } from './jobs.ts';
import { takeLongTexts } from './long-texts.ts';

/** Anyone can send millions, which the door's thread would have to build one by one. It gets them as text. */
const mostSourceValues = 10_000;

let keyring = createKeyring([]);

async function perform({ name, input }: JobRequest): Promise<unknown> {
  if (name === 'findCode') return findCredentialCode(input.file);
  if (input.issuers) keyring = createKeyring(input.issuers);
  if (name === 'warmUp') return (await import('./warm-up.ts')).warmUp(keyring);
  const findings = await verifyPresented(input.presented, { keyring, now: input.now, binding: input.binding });
  for (const credential of findings.credentials) {
    if (countValues(credential.source, mostSourceValues) > mostSourceValues)
      credential.source = JSON.stringify(credential.source);
  }
  return findings;
}

const reply = (message: JobReply, moved?: ArrayBuffer[]) => parentPort?.postMessage(message, moved);

parentPort?.on('message', (request: JobRequest) => {
  // Any other error is a fault of ours. Left unhandled, it ends this thread, and the next job gets a fresh one.
  void perform(request).then(
    (output) => {
      const longTexts = takeLongTexts(output);
      reply(
        { output, longTexts },
        longTexts.map(({ bytes }) => bytes.buffer),
      );
    },
    (error: unknown) => {
      if (!isProblem(error)) throw error;
      reply({ problem: { code: error.code, message: error.message } });
    },
  );
});
reply({ output: 'ready' });
