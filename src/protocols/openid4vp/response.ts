// A wallet's answer to a request: read on the door's thread if that is quick, and else aside.
import { asideIn } from '../../base/aside.ts';
import { asText, parseJsonObject, type Json } from '../../base/json.ts';
import { siblingModule } from '../../base/module-path.ts';
import { hereOrAside } from './affordable-json.ts';
import { headerOf } from './encryption.ts';
import { lengthOfForm, type Form } from './form.ts';
import { openResponse } from './open-response.ts';
import type { AuthorizationRequest } from './request.ts';
import type { jobs } from './response.entry.ts';
import { draftTranscript, finalTranscript, walletNoncesIn } from './transcript.ts';
import type { WalletError } from './wallet-error.ts';

/** Addressed to the request, and well formed. Nothing in the tokens is verified. */
export type Answer =
  { kind: 'presentation'; tokens: Json[]; mdocTranscripts: Uint8Array[] } | ({ kind: 'error' } & WalletError);

const aside = asideIn<typeof jobs>(siblingModule(import.meta.url, 'response.entry'));

/** The `kid` of an encrypted response, which is the id of the request that it answers. */
export function keyIdOf({ response = '' }: Form): string | undefined {
  try {
    return asText(parseJsonObject(Buffer.from(headerOf(response), 'base64url').toString()).kid);
  } catch {
    return undefined;
  }
}

function transcriptsOf(request: AuthorizationRequest, apu: string | undefined): Uint8Array[] {
  if (request.template.style.dialect === '1.0') return [finalTranscript(request, request.key?.thumbprint ?? null)];
  return apu ? walletNoncesIn(apu).map((walletNonce) => draftTranscript(request, walletNonce)) : [];
}

export async function readAnswer(form: Form, request: AuthorizationRequest): Promise<Answer> {
  const { state, key } = request;
  const { definition, dcql } = request.template.query;
  const expected = { state, key, definitionId: definition?.id, queryIds: dcql?.credentials.map(({ id }) => id) };
  const opened = await hereOrAside(
    lengthOfForm(form),
    (parse) => openResponse(form, expected, parse),
    () => aside('open', form, expected),
  );
  if (opened.kind === 'error') return opened;
  return { kind: 'presentation', tokens: opened.tokens, mdocTranscripts: transcriptsOf(request, opened.apu) };
}
