import {
  CircleCheck,
  CloudOff,
  LogOut,
  ImageOff,
  OctagonX,
  ScanFace,
  ShieldCheck,
  ShieldQuestionMark,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { DoorResult } from '../../server/console-api.ts';
import { localeOf, useLanguage } from '../languages/language.ts';
import { StationText } from '../languages/StationText.tsx';
import { ModeBadge } from '../shell/ModeBadge.tsx';
import type { StationState } from '../station/topics.ts';
import { AttendantActions } from './AttendantActions.tsx';
import { documentName, spaced } from './document-name.ts';
import { useShrinkToFit } from './useShrinkToFit.ts';

/** Three shapes, so that colour is never the only sign. */
const decisionIcons = { accept: CircleCheck, reject: OctagonX, review: TriangleAlert };

interface ResultProps {
  result: DoorResult;
  station: StationState;
}

function Backdrop({ result, station, children }: ResultProps & { children: ReactNode }) {
  return (
    <section className="result" data-decision={result.decision} data-exit={result.exit && true} data-testid="result">
      <ModeBadge station={station} rehearsal={result.rehearsal} />
      {children}
      <div
        key={`${result.id} ${result.decision} ${result.showMs}`}
        className="result-time"
        style={{ animationDuration: `${result.showMs}ms` }}
      />
    </section>
  );
}

function Word({ result: { id, decision, exit } }: { result: DoorResult }) {
  const { words } = useLanguage();
  const Icon = exit ? LogOut : decisionIcons[decision];
  return (
    // Made anew for each visitor, so that two acceptances in a row are seen and announced as two.
    <h1 key={id} className="result-word">
      <Icon /> {exit ? words.people.checkedOut : words.decisions[decision]}
    </h1>
  );
}

function Marks({ result }: { result: DoorResult }) {
  const { words } = useLanguage();
  const open = result.decision !== 'reject' && !result.exit && result.channel !== 'name';
  const isByName = result.channel === 'name' && result.decision !== 'reject';
  const proven = result.holder === 'subject';
  return (
    <div className="result-marks">
      {open && result.overAge !== undefined && <strong>{words.overAge(result.overAge)}</strong>}
      {open && (
        <span>
          {proven ? <ShieldCheck /> : <ShieldQuestionMark />} {proven ? words.holderProven : words.holderUnproven}
        </span>
      )}
      {open && !proven && result.face && (
        <span>
          <ScanFace /> {words.compareFace}
        </span>
      )}
      {(open || isByName) && !result.face && (
        <span>
          <ImageOff /> {words.noPhoto}
        </span>
      )}
      {result.exit?.wasInside === false && <span>{words.people.wasNotInside}</span>}
      {isByName && <span>{words.people.byName}</span>}
      {result.hubOffline && (
        <span>
          <CloudOff /> {words.hubOffline}
        </span>
      )}
    </div>
  );
}

function Details({ result: { issuer, type, earlierUse, claims } }: { result: DoorResult }) {
  const { code, words } = useLanguage();
  const written = (time?: string) =>
    time && new Date(time).toLocaleString(localeOf(code), { dateStyle: 'medium', timeStyle: 'short' });
  const details = [
    { name: words.earlierUse, value: [written(earlierUse?.at), earlierUse?.door].filter(Boolean).join(' · ') },
    { name: words.people.againAt, value: written(earlierUse?.againAt) },
    { name: words.issuer, value: issuer },
    { name: words.credential, value: documentName(type, words) },
    ...claims.map(({ name, value }) => ({ name: name === 'ticketType' ? words.ticketType : spaced(name), value })),
  ].filter(({ value }) => value);
  return (
    <dl className="result-details">
      {details.map(({ name, value }, index) => (
        <div key={index}>
          <dt>
            <bdi>{name}</bdi>
          </dt>
          <dd>
            <bdi>{value}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** The details below the reason give that time, in the laptop's own form. */
const withoutNextVisit = (message: string) => message.replace(/, and may come again from [\d :-]+/, '');

export function Result({ result, station, waiting }: ResultProps & { waiting: number }) {
  const { words } = useLanguage();
  // A mark already says that the holder is not proven. It is spelled out only where it is the ground.
  const reasons = result.reasons.filter(
    ({ code }, index) => code !== 'holder-unproven' || (index === 0 && result.decision !== 'accept'),
  );
  return (
    <Backdrop result={result} station={station}>
      <div ref={useShrinkToFit()} className="result-body">
        {result.face && <img className="result-face" src={result.face} alt={words.face} />}
        <div className="result-text">
          <Word result={result} />
          {result.name && (
            <p className="result-name">
              <bdi>{result.name}</bdi>
            </p>
          )}
          <div className="result-reasons">
            {reasons.map((reason, index) => (
              <p key={index}>
                <StationText code={reason.code} message={withoutNextVisit(reason.message)} />
              </p>
            ))}
          </div>
          <Marks result={result} />
          <Details result={result} />
        </div>
      </div>
      {station.preferences.attended && <AttendantActions result={result} waiting={waiting} />}
    </Backdrop>
  );
}

/** The whole queue sees this one: no name, no face, and no reason, since "under age" is personal too. */
export function VisitorResult({ result, station }: ResultProps) {
  const { words } = useLanguage();
  return (
    <Backdrop result={result} station={station}>
      <div ref={useShrinkToFit()} className="result-body">
        <div className="result-text">
          <Word result={result} />
          <p className="result-name">{result.exit ? words.people.goodbye : words.toVisitor[result.decision]}</p>
        </div>
      </div>
    </Backdrop>
  );
}
