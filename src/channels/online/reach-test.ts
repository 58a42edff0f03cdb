// Tries the chosen way as a phone would, from this computer.
import { randomBytes } from 'node:crypto';
import { hostClient } from '../inji-verify-host/client/client.ts';
import { call } from '../inji-verify-host/client/http.ts';
import { meetHost } from '../inji-verify-host/client/request.ts';
import { Problem } from '../../base/problem.ts';
import type { HostedOffer } from '../inji-verify-host/hosted.ts';

const timeoutMs = 8000;

export function createReachTest() {
  const pending = new Map<string, string>();
  return {
    /** What the wallet listener answers to a test that is under way. Only this station knows it. */
    echoOf: (id: string) => pending.get(id),

    async direct(baseUrl: string): Promise<string> {
      const [id, echo] = [randomBytes(16).toString('hex'), randomBytes(16).toString('hex')];
      pending.set(id, echo);
      try {
        const { host, status, body } = await call({ url: `${baseUrl}/vp/test/${id}`, timeoutMs });
        if (body.echo === echo) return `${baseUrl} leads to this station.`;
        throw new Problem('not-this-station', `${host} answers (status ${status}), but it is not this station.`);
      } finally {
        pending.delete(id);
      }
    },

    async hosted(offer: HostedOffer): Promise<string> {
      const client = hostClient(offer);
      const { comparesNonce } = await (await meetHost(client, offer))();
      const caveat = comparesNonce
        ? ''
        : ' It is older than 0.18, so it does not notice a replayed JSON-LD presentation.';
      return `${client.name} makes requests for this station.${caveat}`;
    },
  };
}
