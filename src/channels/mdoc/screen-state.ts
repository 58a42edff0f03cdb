import { drivingLicenceType } from '../../credentials/catalogue/documents.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { MdocState, MdocStep } from './state.ts';

export interface ScreenState {
  show: (step?: MdocStep) => void;
  close(): void;
}

/** An entry with aliases is a station's own issuer, whose root signs passes alone. */
function expectsLicences({ trust, requests }: ChannelContext): boolean {
  const hasAuthority = trust.issuers().some(({ anchors, aliases }) => anchors.length > 0 && aliases.length === 0);
  return hasAuthority && requests.documents().some(({ types }) => types.includes(drivingLicenceType));
}

/** Keeps the `mdoc` topic. */
export function startScreenState(context: ChannelContext): ScreenState {
  let state: MdocState = { expectsLicences: expectsLicences(context) };
  const change = (changed: Partial<MdocState>) => context.topics.publish('mdoc', (state = { ...state, ...changed }));
  const update = () => change({ expectsLicences: expectsLicences(context) });
  const stops = [context.trust.onChange(update), context.policy.onChange(update)];
  change({});
  return { show: (step) => change({ step }), close: () => stops.forEach((stop) => stop()) };
}
