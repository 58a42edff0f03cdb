import { randomUUID } from 'node:crypto';
import type { Findings, Reason } from '../credentials/findings.ts';
import { withoutUntrusted } from '../credentials/overall-findings.ts';
import type { ChannelName } from '../base/channel-names.ts';
import type { JsonObject } from '../base/json.ts';
import type { NameDoor } from '../people/people.ts';
import type { Venue } from '../people/venue.ts';
import type { SharedAdmissions } from '../people/shared-uses.ts';
import { withoutClaims, type Verdict } from '../policy/verdict.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';
import type { StationEvent } from '../runtime/events.ts';
import type { Topics } from '../runtime/topics.ts';
import type { Verifier } from '../credentials/threads/pool.ts';
import type { Attempt, CheckIn } from './attempt.ts';
import { createAttendant } from './attendant.ts';
import { checkingInByName } from './by-name.ts';
import { createDoorDisplay } from './display.ts';
import { judgedIndexesOf, mayLeaveWith, turnedAway, type Judged } from './judged.ts';
import { createLogWriter } from './log-writer.ts';
import { doorReasons, tighten } from './reasons.ts';
import { createRecorder, type Heading, type Recorded } from './recorder.ts';
import { createUntrustedIssuer, type UntrustedIssuer } from './untrusted-issuer.ts';
import { createUses } from './uses.ts';

export interface Door extends NameDoor {
  /** Never rejects: a fault of the station's own ends as a rejection that says so. */
  checkIn(attempt: Attempt): Promise<CheckIn>;
  /** Logs and shows an attempt that brought no credential. Never rejects either. */
  refuse(channel: ChannelName, reason: Reason, details?: JsonObject): Promise<CheckIn>;
  /** The QR code in an image or PDF. The screen shows that a check is under way meanwhile. */
  findCode(file: Uint8Array): Promise<Uint8Array>;
  /** What a check-in would decide at this moment. Nothing is logged, shown or used up. */
  preview(findings: Findings): Promise<Verdict>;
  /** Decides, logs and records the use as a check-in does, but with no screen, attendant or event. */
  decideUnseen(findings: Findings, heading: Heading, details?: JsonObject): Promise<Verdict>;
  /** Set while no real visitor is let in. */
  mode(): NewEntry['mode'];
  /** The attendant's answer to a Check. */
  decide(id: string, decision: 'accept' | 'reject'): Promise<void>;
  /** The attendant lets in someone who was rejected. */
  override(id: string, reason: string): Promise<void>;
  /** Keeps a result on the screen. */
  hold(id: string): void;
  dismiss(id: string): void;
  untrusted: UntrustedIssuer;
  /** Has the re-entry rule count the venue's other doors, or only this one again. */
  shareAdmissions(doors: SharedAdmissions | undefined): void;
  /** During a rehearsal check-ins are marked as such, and use up no pass. */
  rehearse(on: boolean): void;
  /** Waits for the check-ins under way, and rejects the Checks that nobody has answered. */
  close(): Promise<void>;
}

interface Parts {
  venue: Venue;
  verifier: Pick<Verifier, 'verify' | 'findCode'>;
  topics: Topics;
  emit: (event: StationEvent) => void;
  isAttended: () => boolean;
  demo: boolean;
}

const lacksOnlyStatus = ({ rules }: Judged, { decision, reasons }: Verdict) =>
  decision === 'review' &&
  !reasons.some(({ code }) => code === 'already-used') &&
  rules.every((rule) => rule.decision === 'accept' || rule.reason?.code === 'revocation-unknown');

/** The one path of every channel: verify, judge, log, and only then tell. */
export function createDoor({ venue, verifier, topics, emit, isAttended, demo }: Parts): Door {
  const { folder, policy } = venue;
  const untrusted = createUntrustedIssuer();
  const display = createDoorDisplay(topics, (id) => {
    attendant.forget(id);
    untrusted.forget(id);
  });
  const logWriter = createLogWriter(folder, display);
  const attendant = createAttendant({ folder, logWriter, display, emit, isAttended });
  const uses = createUses(folder);
  const underWay = new Set<Promise<CheckIn>>();
  const modeOf = (rehearsal?: string) => (demo ? 'demo' : rehearsal ? 'rehearsal' : undefined);
  const recorder = createRecorder(venue, uses, logWriter, modeOf);

  async function examine(attempt: Attempt): Promise<Judged> {
    const { presented, binding, query, objections, notes = [], details } = attempt;
    const verified = await verifier.verify(presented, binding);
    const findings = attempt.ignoresUntrusted ? withoutUntrusted(verified) : verified;
    const isValid = findings.status === 'valid';
    const answer = isValid ? await query?.(findings) : undefined;
    const judged = policy.judge(findings, answer?.answering);
    const objected = isValid ? [...((await objections?.(findings)) ?? []), ...(answer?.objections ?? [])] : [];
    const verdict = tighten(tighten(judged.verdict, 'reject', objected), 'accept', notes);
    // Another program asks whether to let somebody in, whichever way this screen scans.
    const leaving = !query && !details?.api && venue.settings.get().direction === 'out' && mayLeaveWith(findings);
    return { ...judged, findings, verdict, leaving };
  }

  async function decideUnseen(findings: Findings, heading: Heading, details?: JsonObject): Promise<Verdict> {
    const judged = { ...policy.judge(findings), findings };
    return (await recorder.record(randomUUID(), heading, judged, details, uses.rehearsal())).verdict;
  }

  async function conclude(channel: ChannelName, judging: Promise<Judged>, details?: JsonObject): Promise<CheckIn> {
    const id = randomUUID();
    display.countChecking(1);
    const rehearsalAtStart = uses.rehearsal();
    const judged = await judging.catch(() => turnedAway(doorReasons.checkFailed));
    // What began in a rehearsal stays one, even if the rehearsal ends before the verdict.
    const rehearsal = rehearsalAtStart ?? uses.rehearsal();
    let verdict: Verdict;
    let recorded: Recorded | undefined;
    try {
      recorded = judged.leaving
        ? recorder.recordExit(id, channel, judged, rehearsal)
        : await recorder.record(id, { kind: 'check-in', channel }, judged, details, rehearsal);
      verdict = recorded.verdict;
    } catch (error) {
      verdict = { ...judged.verdict, decision: 'reject', reasons: [logWriter.failed(error)] };
    }
    display.countChecking(-1, true);
    const event: CheckIn['event'] = {
      event: 'check-in',
      id,
      channel,
      mode: modeOf(rehearsal),
      // A program that is handed this must not take an exit for an acceptance.
      verdict: withoutClaims(tighten(verdict, 'reject', recorded?.exit ? [doorReasons.scannedOut] : [])),
    };
    emit(recorded?.exit ? { event: 'check-out', id, mode: event.mode } : event);
    untrusted.note(id, judged.findings);
    const checkIn = { id, verdict, findings: judged.findings, judgedIndexes: judgedIndexesOf(judged), event };

    const { decision, reasons, holder } = verdict;
    const outcome = { id, channel, decision, reasons, holder, ...judged.shown, rehearsal: rehearsal !== undefined };
    if (!recorded) {
      display.show(outcome);
      return { ...checkIn, settled: Promise.resolve('reject') };
    }
    const { entry, visit, earlierUse, hubOffline, exit } = recorded;
    const logged = { outcome: { ...outcome, earlierUse, hubOffline, exit }, entry, visit };
    const waiveStatus = lacksOnlyStatus(judged, verdict) ? attendant.statusWaiver(logged) : undefined;
    return { ...checkIn, settled: attendant.receive(logged), waiveStatus };
  }

  function track(checkIn: Promise<CheckIn>): Promise<CheckIn> {
    underWay.add(checkIn);
    return checkIn.finally(() => underWay.delete(checkIn));
  }

  return {
    checkIn: (attempt: Attempt) => track(conclude(attempt.channel, examine(attempt), attempt.details)),
    refuse: (channel: ChannelName, reason: Reason, details?: JsonObject) =>
      track(conclude(channel, Promise.resolve(turnedAway(reason)), details)),
    findCode(file) {
      display.countChecking(1);
      return verifier.findCode(file).finally(() => display.countChecking(-1));
    },
    checkInByName: checkingInByName(recorder, (judged) => track(conclude('name', Promise.resolve(judged)))),
    preview: async (findings) => (await recorder.preview({ ...policy.judge(findings), findings })).verdict,
    decideUnseen,
    mode: (): NewEntry['mode'] => modeOf(uses.rehearsal()),
    decide: (id: string, decision: 'accept' | 'reject') => attendant.decide(id, decision),
    override: (id: string, reason: string) => attendant.override(id, reason),
    hold: (id: string) => display.hold(id),
    dismiss: (id: string) => display.dismiss(id),
    untrusted,
    shareAdmissions: uses.share,
    rehearse: uses.rehearse,
    async close(): Promise<void> {
      await Promise.allSettled(underWay);
      await attendant.close();
      logWriter.close();
      display.close();
    },
  };
}
