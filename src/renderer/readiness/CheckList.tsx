import { ChevronRight, CircleMinus } from 'lucide-react';
import { linkTo, type ConsoleScreen } from '../shell/route.ts';
import { toneIcons } from '../ui/feedback.tsx';
import './readiness.css';

const toneNames = { good: 'Fine', warn: 'Needs a look', bad: 'Must be fixed', neutral: 'Not in use' };

export interface CheckItem {
  title: string;
  tone: keyof typeof toneNames;
  message: string;
  remedy?: string;
  /** Where it can be changed. */
  screen?: ConsoleScreen;
}

export const CheckList = ({ items }: { items: CheckItem[] }) => (
  <ul className="checks">
    {items.map(({ title, tone, message, remedy, screen }) => {
      const Icon = tone === 'neutral' ? CircleMinus : toneIcons[tone];
      return (
        <li key={title} data-tone={tone}>
          <Icon role="img" aria-label={toneNames[tone]} />
          <strong>{title}</strong>
          <p>
            {message} {remedy && <span className="muted">{remedy}</span>}
          </p>
          {screen && (
            <a href={linkTo(screen)} aria-label={`Open: ${title}`}>
              <ChevronRight />
            </a>
          )}
        </li>
      );
    })}
  </ul>
);
