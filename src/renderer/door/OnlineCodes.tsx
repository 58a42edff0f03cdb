import { Wifi } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import type { TopicValues } from '../../server/console-api.ts';
import type { Words } from '../languages/en.ts';
import { useLanguage } from '../languages/language.ts';
import { QrCode } from '../ui/index.ts';
import { ChannelCard } from './ChannelCard.tsx';

type Code = NonNullable<TopicValues['online']['codes']>[number];

const appNames = ({ apps }: Words): Record<Code['profile'], string> => ({
  'inji-0.17': 'Inji',
  'inji-0.17-mdoc': apps.injiLicence,
  'inji-0.20': 'Inji 0.20+',
  'inji-0.16': 'Inji 0.16',
  'openid4vp-1.0': apps.other,
  eudi: apps.eudi,
  'eu-age': apps.age,
  lintel: apps.lintel,
  custom: 'OpenID4VP',
});

/** A card's width as a share of its height, and the share of that to which a card without a dense code may shrink. */
const cardShape = 0.87;
const narrowCard = 0.7;

/** How many cards of full size fit side by side in the element that is measured. */
export function useRoom() {
  const [room, setRoom] = useState(0);
  const measure = useCallback((element: HTMLElement | null) => {
    if (!element) return undefined;
    const observer = new ResizeObserver(() => setRoom(element.clientWidth / (element.clientHeight * cardShape)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [room, measure] as const;
}

/** The display that faces the queue may have no touch screen, so a choice on either display holds for both. */
const otherDisplays = new BroadcastChannel('chosen-app');

function useChosenApp() {
  const [chosen, setChosen] = useState<string>();
  useEffect(() => {
    const receive = ({ data }: MessageEvent<string>) => setChosen(data);
    otherDisplays.addEventListener('message', receive);
    return () => otherDisplays.removeEventListener('message', receive);
  }, []);
  function choose(profile: string): void {
    setChosen(profile);
    otherDisplays.postMessage(profile);
  }
  return [chosen, choose] as const;
}

/** Every code at full size if they fit. Otherwise one, because a smaller code is one that phones fail to read. */
export function OnlineCodes({ codes, room, otherCards }: { codes: Code[]; room: number; otherCards: number }) {
  const { words } = useLanguage();
  const [chosen, choose] = useChosenApp();
  const names = appNames(words);
  const picked = codes.find(({ profile }) => profile === chosen) ?? codes[0];
  if (!picked) return null;
  const allFit = codes.length === 1 || codes.length + otherCards * narrowCard <= room;
  return (
    <>
      {!allFit && (
        <div className="channel-apps" role="group" aria-label={words.whichApp} data-many={codes.length > 5}>
          <strong>{words.whichApp}</strong>
          {codes.map(({ profile }) => (
            <button
              key={profile}
              type="button"
              aria-pressed={profile === picked.profile}
              onClick={() => choose(profile)}
            >
              <bdi>{names[profile]}</bdi>
            </button>
          ))}
        </div>
      )}
      {(allFit ? codes : [picked]).map(({ profile, uri }) => (
        <ChannelCard key={profile} kind="online" icon={Wifi} name={names[profile]} hint={words.onlineHint}>
          <QrCode
            text={uri}
            label={codes.length > 1 ? `${words.onlineCode}: ${names[profile]}` : words.onlineCode}
            size="100%"
          />
        </ChannelCard>
      ))}
    </>
  );
}
