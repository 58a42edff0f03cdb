import { randomUUID } from 'node:crypto';
import type { Findings, Reason } from '../credentials/findings.ts';
import type { ChannelName } from '../base/channel-names.ts';
import type { JsonObject } from '../base/json.ts';
import { excerpt } from '../base/problem.ts';
import type { SharedAdmissions } from '../people/shared-uses.ts';
import type { Judgement } from '../policy/judgement.ts';
import { withoutClaims, type EarlierUse, type Verdict } from '../policy/verdict.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { StationEvent } from '../runtime/events.ts';
import type { Topics } from '../runtime/topics.ts';
import type { Verifier } from '../credentials/threads/pool.ts';
import type { Attempt, CheckIn } from './attempt.ts';
import { createAttendant, type LoggedCheckIn } from './attendant.ts';
import { createDoorDisplay } from './display.ts';
import { jointUse } from './joint-use.ts';
import { createLogWriter } from './log-writer.ts';
import { doorReasons, tighten } from './reasons.ts';
import { createUses } from './uses.ts';

interface Judged extends Judgement {
  findings: Findings;
  policyVersion?: number;
}

export interface Door {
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
  /** Has the re-entry rule count the venue's other doors, or only this one again. */
  shareAdmissions(doors: SharedAdmissions | undefined): void;
  /** During a rehearsal check-ins are marked as such, and use up no pass. */
  rehearse(on: boolean): void;
  /** Waits for the check-ins under way, and rejects the Checks that nobody has answered. */
  close(): Promise<void>;
}

interface Parts {
  folder: DataFolder;
  judge: (findings: Findings, answering?: number[][]) => Omit<Judged, 'findings'>;
  verifier: Pick<Verifier, 'verify' | 'findCode'>;
  topics: Topics;
  emit: (event: StationEvent) => void;
  isAttended: () => boolean;
  demo: boolean;
}

/** What kind of entry a decision is logged as. */
type Heading = Pick<NewEntry, 'kind' | 'action' | 'channel' | 'status'>;

/** An attempt that never came as far as a credential. */
function turnedAway(reason: Reason): Judged {
  const nothing = { status: 'undecodable' as const, holder: 'none' as const, credentials: [] };
  return {
    findings: { ...nothing, reasons: [] },
    verdict: { decision: 'reject', ...nothing, reasons: [reason] },
    rules: [],
    shown: { claims: [] },
    reentry: { decision: 'accept' },
  };
}

const judgedIndexesOf = ({ credentialIndex, companionIndexes = [] }: Judged) =>
  credentialIndex === undefined ? [] : [credentialIndex, ...companionIndexes];

const afterUse = ({ verdict, reentry }: Judged, earlierUse: EarlierUse | undefined) =>
  earlierUse && reentry.decision !== 'accept' ? tighten(verdict, reentry.decision, [doorReasons.alreadyUsed]) : verdict;

const lacksOnlyStatus = ({ rules }: Judged, { decision, reasons }: Verdict) =>
  decision === 'review' &&
  !reasons.includes(doorReasons.alreadyUsed) &&
  rules.every((rule) => rule.decision === 'accept' || rule.reason?.code === 'revocation-unknown');

/** The one path of every channel: verify, judge, log, and only then tell. */
export function createDoor({ folder, judge, verifier, topics, emit, isAttended, demo }: Parts): Door {
  const display = createDoorDisplay(topics, (id) => attendant.forget(id));
  const logWriter = createLogWriter(folder, display);
  const attendant = createAttendant({ folder, logWriter, display, emit, isAttended });
  const uses = createUses(folder);
  const underWay = new Set<Promise<CheckIn>>();
  const modeOf = (rehearsal?: string) => (demo ? 'demo' : rehearsal ? 'rehearsal' : undefined);

  async function examine({ presented, binding, query, objections, notes = [] }: Attempt): Promise<Judged> {
    const findings = await verifier.verify(presented, binding);
    const isValid = findings.status === 'valid';
    const answer = isValid ? await query?.(findings) : undefined;
    const judged = judge(findings, answer?.answering);
    const objected = isValid ? [...((await objections?.(findings)) ?? []), ...(answer?.objections ?? [])] : [];
    const verdict = tighten(tighten(judged.verdict, 'reject', objected), 'accept', notes);
    return { ...judged, findings, verdict };
  }

  function useOf(id: string, judged: Judged, rehearsal?: string) {
    const proven = judgedIndexesOf(judged).flatMap((index) => judged.findings.credentials[index]?.proven ?? []);
    // One pass may come twice, or in two formats. The hub tells the uses of one check-in apart by their ids.
    const distinct = [...new Map(proven.map((each) => [each.identity, each])).values()];
    return jointUse(distinct.map((each, at) => uses.useOf(each, at ? `${id}/${at}` : id, judged.reentry, rehearsal)));
  }

  async function preview(findings: Findings): Promise<Verdict> {
    const judged = { ...judge(findings), findings };
    if (judged.verdict.decision === 'reject' || judged.reentry.decision === 'accept') return judged.verdict;
    const use = useOf(randomUUID(), judged, uses.rehearsal());
    return afterUse(judged, use?.earlierHere() ?? (await use?.consult(false))?.earlier);
  }

  /** Applies the re-entry rule and writes the entry, in one transaction. */
  async function record(id: string, heading: Heading, judged: Judged, details?: JsonObject, rehearsal?: string) {
    const credential = judged.findings.credentials[judged.credentialIndex ?? 0];
    const use = useOf(id, judged, rehearsal);
    const mayEnter = judged.verdict.decision !== 'reject' ? use : undefined;
    const hub = await mayEnter?.consult(
      judged.verdict.decision === 'accept' && (mayEnter.rule === 'accept' || !mayEnter.earlierHere()),
    );
    const entry: LoggedCheckIn['entry'] = {
      checkInId: id,
      channel: heading.channel,
      issuer: credential && excerpt(credential.issuer, 300),
      types: credential?.types,
      policyVersion: judged.policyVersion,
      mode: modeOf(rehearsal),
    };
    // A certificate can vouch for any name, so the log also says which trusted entry did.
    const trustedIssuer = credential?.proven?.issuer.id === credential?.issuer ? undefined : credential?.proven?.issuer;
    const more = { ...(hub && { hub: hub.state }), ...(trustedIssuer && { trustedIssuer }) };
    return logWriter.commit(() => {
      const earlierUse = hub?.earlier ?? mayEnter?.earlierHere();
      const verdict = afterUse(judged, earlierUse);
      const { decision, status, holder, reasons } = verdict;
      if (decision === 'accept') use?.record();
      folder.log.append({
        ...entry,
        ...{ decision, status, holder, reasons },
        ...heading,
        details: Object.keys(more).length ? { ...details, ...more } : details,
        personal: { pseudonym: use?.pseudonym, claims: judged.logged },
      });
      return { verdict, entry, use, earlierUse, hubOffline: hub?.state === 'offline' };
    });
  }

  async function decideUnseen(findings: Findings, heading: Heading, details?: JsonObject): Promise<Verdict> {
    const judged = { ...judge(findings), findings };
    return (await record(randomUUID(), heading, judged, details, uses.rehearsal())).verdict;
  }

  async function conclude(channel: ChannelName, judging: Promise<Judged>, details?: JsonObject): Promise<CheckIn> {
    const id = randomUUID();
    display.countChecking(1);
    const rehearsalAtStart = uses.rehearsal();
    const judged = await judging.catch(() => turnedAway(doorReasons.checkFailed));
    // What began in a rehearsal stays one, even if the rehearsal ends before the verdict.
    const rehearsal = rehearsalAtStart ?? uses.rehearsal();
    let verdict: Verdict;
    let recorded: Awaited<ReturnType<typeof record>> | undefined;
    try {
      recorded = await record(id, { kind: 'check-in', channel }, judged, details, rehearsal);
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
      verdict: withoutClaims(verdict),
    };
    emit(event);
    const checkIn = { id, verdict, findings: judged.findings, judgedIndexes: judgedIndexesOf(judged), event };

    const { decision, reasons, holder } = verdict;
    const outcome = { id, channel, decision, reasons, holder, ...judged.shown, rehearsal: rehearsal !== undefined };
    if (!recorded) {
      display.show(outcome);
      return { ...checkIn, settled: Promise.resolve('reject') };
    }
    const { entry, use, earlierUse, hubOffline } = recorded;
    const logged = { outcome: { ...outcome, earlierUse, hubOffline }, entry, use };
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
    preview,
    decideUnseen,
    mode: (): NewEntry['mode'] => modeOf(uses.rehearsal()),
    decide: (id: string, decision: 'accept' | 'reject') => attendant.decide(id, decision),
    override: (id: string, reason: string) => attendant.override(id, reason),
    hold: (id: string) => display.hold(id),
    dismiss: (id: string) => display.dismiss(id),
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
