// What the station and its radio process say to each other.
import type { RadioProblem } from './problems.ts';
import type { Offer, Sighting } from './types.ts';

export type LinkCall =
  | { name: 'connect'; peer: string }
  | { name: 'discover'; service: string }
  | { name: 'requestMtu'; mtu: number }
  | { name: 'read'; uuid: string }
  | { name: 'write'; uuid: string; value: Uint8Array; withResponse: boolean }
  | { name: 'subscribe'; uuid: string };

export interface LinkResults {
  connect: undefined;
  discover: string[];
  requestMtu: number;
  read: Uint8Array;
  write: undefined;
  subscribe: undefined;
}
export type LinkResult = LinkResults[keyof LinkResults];

export type ToRadio =
  | { type: 'ping' }
  | { type: 'stop' }
  | { type: 'offer'; offer: number; definition: Offer }
  | { type: 'notify'; offer: number; uuid: string; value: Uint8Array }
  | { type: 'close-offer'; offer: number }
  | { type: 'scan'; services: string[] }
  | { type: 'call'; link: number; id: number; call: LinkCall }
  | { type: 'close-link'; link: number };

export type OfferMessage =
  | { type: 'advertising'; offer: number }
  | { type: 'connected'; offer: number }
  | { type: 'mtu'; offer: number; mtu: number }
  | { type: 'subscribed'; offer: number; uuid: string }
  | { type: 'written'; offer: number; uuid: string; value: Uint8Array }
  | { type: 'offer-ended'; offer: number };

export type CentralMessage =
  | { type: 'sighting'; services: string[]; sighting: Sighting }
  | { type: 'result'; id: number; value: LinkResult }
  | { type: 'failure'; id: number; message: string }
  | { type: 'notification'; link: number; uuid: string; value: Uint8Array }
  | { type: 'link-closed'; link: number };

export type FromRadio =
  | { type: 'ready'; address?: string }
  | { type: 'pong' }
  | { type: 'problem'; problem: RadioProblem }
  | OfferMessage
  | CentralMessage;
