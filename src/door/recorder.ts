import { randomUUID } from 'node:crypto';
import type { ChannelName } from '../base/channel-names.ts';
import type { JsonObject } from '../base/json.ts';
import { excerpt } from '../base/problem.ts';
import type { Venue } from '../people/venue.ts';
import type { EarlierUse, Verdict } from '../policy/verdict.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';
import type { LoggedCheckIn } from './attendant.ts';
import { judgedIndexesOf, type Judged } from './judged.ts';
import type { LogWriter } from './log-writer.ts';
import { doorReasons, tighten } from './reasons.ts';
import type { Uses } from './uses.ts';
import { createVisits } from './visits.ts';

/** What kind of entry a decision is logged as. */
export type Heading = Pick<NewEntry, 'kind' | 'action' | 'channel' | 'status'>;

export interface Recorded extends Pick<LoggedCheckIn, 'entry' | 'visit'> {
  verdict: Verdict;
  earlierUse?: EarlierUse;
  hubOffline?: boolean;
  exit?: { wasInside: boolean };
}

export interface Recorder {
  /** What `record` would decide at this moment. */
  preview(judged: Judged): Promise<Pick<Recorded, 'verdict' | 'earlierUse'>>;
  /** Applies the re-entry rule and the capacity, and writes the entry, in one transaction. */
  record(id: string, heading: Heading, judged: Judged, details?: JsonObject, rehearsal?: string): Promise<Recorded>;
  recordExit(id: string, channel: ChannelName, judged: Judged, rehearsal?: string): Recorded;
}

function finalVerdict({ verdict, reentry }: Judged, earlierUse: EarlierUse | undefined, isFull: boolean): Verdict {
  const again = earlierUse && reentry.decision !== 'accept' ? [doorReasons.alreadyUsed(earlierUse)] : [];
  return tighten(tighten(verdict, reentry.decision, again), 'reject', isFull ? [doorReasons.atCapacity] : []);
}

export function createRecorder(
  venue: Venue,
  uses: Uses,
  logWriter: LogWriter,
  modeOf: (rehearsal?: string) => NewEntry['mode'],
): Recorder {
  const { log } = venue.folder;
  const beginVisit = createVisits(venue, uses);

  function visitOf(checkInId: string, judged: Judged, rehearsal?: string) {
    const { findings, person, companionKeys, reentry, leaving } = judged;
    const [first, ...others] = judgedIndexesOf(judged).flatMap((at) => findings.credentials[at]?.proven ?? []);
    const companions = others.map((credential, at) => ({ credential, byClaim: companionKeys?.[at] ?? [] }));
    const visitor = judged.visitor ?? (first && venue.identify(first, person, leaving ? 'out' : 'in'));
    return visitor && beginVisit(visitor, companions, { checkInId, reentry, rehearsal });
  }

  function entryOf(checkInId: string, channel: NewEntry['channel'], judged: Judged, rehearsal?: string) {
    const credential = judged.visitor ? undefined : judged.findings.credentials[judged.credentialIndex ?? 0];
    const entry: Recorded['entry'] = {
      checkInId,
      channel,
      issuer: credential && excerpt(credential.issuer, 300),
      types: credential?.types,
      policyVersion: judged.policyVersion,
      mode: modeOf(rehearsal),
    };
    // A certificate can vouch for any name, so the log also says which trusted entry did.
    const trustedIssuer = credential?.proven?.issuer.id === credential?.issuer ? undefined : credential?.proven?.issuer;
    return { entry, trustedIssuer };
  }

  return {
    async preview(judged) {
      const visit = judged.verdict.decision === 'reject' ? undefined : visitOf(randomUUID(), judged, uses.rehearsal());
      const limited = judged.reentry.decision === 'accept' ? undefined : visit;
      const earlierUse = limited?.earlierHere() ?? (await limited?.consult(false))?.earlier;
      return { verdict: finalVerdict(judged, earlierUse, visit?.hasRoom() === false), earlierUse };
    },

    async record(id, heading, judged, details, rehearsal) {
      const visit = visitOf(id, judged, rehearsal);
      const mayEnter = judged.verdict.decision !== 'reject' ? visit : undefined;
      // Before the hub is asked, so that a full house uses up nobody's ticket.
      const wasFull = mayEnter?.hasRoom() === false;
      const hub = await mayEnter?.consult(
        !wasFull && judged.verdict.decision === 'accept' && (mayEnter.rule === 'accept' || !mayEnter.earlierHere()),
      );
      const { entry, trustedIssuer } = entryOf(id, heading.channel, judged, rehearsal);
      const more = { ...(hub && { hub: hub.state }), ...(trustedIssuer && { trustedIssuer }) };
      return logWriter.commit(() => {
        const earlierUse = hub?.earlier ?? mayEnter?.earlierHere();
        const verdict = finalVerdict(judged, earlierUse, wasFull || (!hub?.recorded && mayEnter?.hasRoom() === false));
        const { decision, status, holder, reasons } = verdict;
        if (decision === 'accept') visit?.enter();
        log.append({
          ...entry,
          ...{ decision, status, holder, reasons },
          ...heading,
          details: Object.keys(more).length ? { ...details, ...more } : details,
          personal: { pseudonym: visit?.pseudonym, claims: judged.logged },
        });
        return { verdict, entry, visit, earlierUse, hubOffline: hub?.state === 'offline' };
      });
    },

    // It is recorded even for someone who is not known to be inside: the door that let them in may be out of reach.
    recordExit(id, channel, judged, rehearsal) {
      const visit = visitOf(id, judged, rehearsal);
      const { entry } = entryOf(id, channel, judged, rehearsal);
      return logWriter.commit(() => {
        const exit = { wasInside: visit?.isInside() ?? false };
        visit?.leave();
        const personal = { pseudonym: visit?.pseudonym };
        log.append({ kind: 'attendant', action: 'check-out', ...entry, details: exit, personal });
        return { verdict: { ...judged.verdict, decision: 'accept', reasons: [] }, entry, visit, exit };
      });
    },
  };
}
