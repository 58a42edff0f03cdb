import type { RequestFormat } from '../../credentials/catalogue/documents.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { DocumentFilter } from '../../policy/requests/documents.ts';
import type { PresentationRequirements } from '../../protocols/openid4vp/requirements.ts';

/** What the door's policy requires of a wallet that has these formats. */
export function requirementsOf(
  { policy, requests, preferences }: ChannelContext,
  formats: RequestFormat[],
  filter: DocumentFilter = () => true,
): PresentationRequirements {
  const { types, claims } = policy.needs();
  const { venueName } = preferences.get();
  const documents = requests.documents((document) => formats.includes(document.format) && filter(document));
  return { purpose: venueName ? `Entry to ${venueName}` : 'Entry', formats, documents, types, claims };
}
