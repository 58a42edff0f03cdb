import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';

export interface Download {
  fileName: string;
  mediaType: string;
  /** Called when the browser fetches the file, and streamed as it reads. */
  content: () => Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
}

export type Downloads = ReturnType<typeof createDownloads>;

const ticketLifeMs = 60_000;

/** A link cannot carry the console's secret in a header, so each download gets a ticket that works once. */
export function createDownloads() {
  const tickets = new Map<string, Download>();
  return {
    offer(download: Download): { url: string } {
      const ticket = randomBytes(24).toString('base64url');
      tickets.set(ticket, download);
      setTimeout(() => tickets.delete(ticket), ticketLifeMs).unref();
      return { url: `/download/${ticket}` };
    },
    redeem(ticket: string): Response | undefined {
      const download = tickets.get(ticket);
      if (!download) return undefined;
      tickets.delete(ticket);
      const bytes = Readable.from(download.content(), { objectMode: false });
      return new Response(Readable.toWeb(bytes) as ReadableStream, {
        headers: {
          'content-type': download.mediaType,
          'content-disposition': `attachment; filename="${download.fileName.replace(/[^\w.-]/g, '_')}"`,
        },
      });
    },
  };
}
