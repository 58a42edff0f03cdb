import { DoorOpen } from 'lucide-react';
import { Button } from '../ui/index.ts';
import { Logo } from './Logo.tsx';
import { goTo, linkTo } from './route.ts';
import { screenGroups } from './screens.ts';

export function Console({ screen }: { screen: string }) {
  const current = screenGroups.flat().find(({ id }) => id === screen);
  return (
    <div className="console">
      <nav aria-label="Console">
        <p className="brand">
          <Logo /> Lintel
        </p>
        <Button variant="primary" icon={DoorOpen} onClick={() => goTo('door')}>
          Back to the door
        </Button>
        {screenGroups.map((group, index) => (
          <ul key={index}>
            {group.map(({ id, label, icon: Icon }) => (
              <li key={id}>
                <a href={linkTo(id)} aria-current={id === screen ? 'page' : undefined}>
                  <Icon /> {label}
                </a>
              </li>
            ))}
          </ul>
        ))}
      </nav>
      <main>{current && <current.View />}</main>
    </div>
  );
}
