import { DoorOpen, Lock } from 'lucide-react';
import { useEffect } from 'react';
import { lockConsole, useStayUnlocked } from '../lock/useStayUnlocked.ts';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button } from '../ui/index.ts';
import { Fence } from './Fence.tsx';
import { LatestResult } from './LatestResult.tsx';
import { Logo } from './Logo.tsx';
import { ModeBadge } from './ModeBadge.tsx';
import { goTo, linkTo } from './route.ts';
import { firstScreen, screenGroups } from './screens.ts';

export function Console({ screen, station }: { screen: string; station: StationState }) {
  const current = screenGroups.flatMap(({ screens }) => screens).find(({ id }) => id === screen) ?? firstScreen;
  const pinSet = useTopic('lock')?.pinSet;
  useStayUnlocked();

  useEffect(() => {
    document.title = `${current.label} · Lintel`;
    scrollTo(0, 0);
    return () => {
      document.title = 'Lintel';
    };
  }, [current]);

  function lockAndLeave(): void {
    goTo('door');
    lockConsole();
  }

  return (
    <div className="console">
      <nav aria-label="Console">
        <p className="brand">
          <Logo /> Lintel <ModeBadge station={station} />
        </p>
        <Button icon={DoorOpen} onClick={() => goTo('door')}>
          Back to the door
        </Button>
        {screenGroups.map(({ job, screens }) => (
          <ul key={job} aria-label={job}>
            {screens.map(({ id, label, icon: Icon }) => (
              <li key={id}>
                <a href={linkTo(id)} aria-current={id === current.id ? 'page' : undefined}>
                  <Icon /> {label}
                </a>
              </li>
            ))}
          </ul>
        ))}
        {pinSet && (
          <Button icon={Lock} onClick={lockAndLeave}>
            Lock
          </Button>
        )}
      </nav>
      <main>
        <Fence key={current.id}>
          <current.View station={station} />
        </Fence>
        <LatestResult />
      </main>
    </div>
  );
}
