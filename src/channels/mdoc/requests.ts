import { requestedElements } from '../../credentials/catalogue/request.ts';
import type { RequestPlanner } from '../../policy/requests/documents.ts';
import type { ItemsRequest } from '../../protocols/iso18013-5/device-request.ts';

/** One request for each type of mdoc that the door takes, the likeliest first. */
export function itemsRequests(planner: Pick<RequestPlanner, 'documents'>): ItemsRequest[] {
  const requests = new Map<string, ItemsRequest>();
  for (const document of planner.documents(({ format }) => format === 'mso_mdoc')) {
    const [docType] = document.types;
    const nameSpaces = requestedElements(document);
    // A type may be planned in several ways, the most private first. A request must name an element.
    if (docType && nameSpaces.size > 0 && !requests.has(docType)) requests.set(docType, { docType, nameSpaces });
  }
  return [...requests.values()];
}
