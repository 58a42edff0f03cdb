import { randomBytes } from 'node:crypto';
import { ReadableStream as WebStream } from 'node:stream/web';

export interface Download {
  fileName: string;
  mediaType: string;
  /** Called when the browser fetches the file, and streamed as it reads. */
  content: () => Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
}

export interface Downloads {
  /** Gives an address that works once, for a minute. */
  offer(download: Download): { url: string };
  redeem(ticket: string): Response | undefined;
}

const ticketLifeMs = 60_000;

/** Nothing is read ahead, so a slow disk on the other side costs no memory here. */
async function* bytesOf({ content }: Download): AsyncGenerator<Uint8Array> {
  for await (const chunk of content()) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
}

/** A link cannot carry the console's secret in a header, so each download gets a ticket that works once. */
export function createDownloads(): Downloads {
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
      return new Response(WebStream.from(bytesOf(download)) as ReadableStream, {
        headers: {
          'content-type': download.mediaType,
          'content-disposition': `attachment; filename="${download.fileName.replace(/[^\w.-]/g, '_')}"`,
        },
      });
    },
  };
}
