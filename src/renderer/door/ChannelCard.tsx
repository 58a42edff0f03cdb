import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface ChannelCardProps {
  kind: 'online' | 'bluetooth' | 'reader';
  icon: LucideIcon;
  name: string;
  hint: string;
  children: ReactNode;
}

const longName = 26;

/** One way in, as the door shows it: a code or the reader, over its name. */
export const ChannelCard = ({ kind, icon: Icon, name, hint, children }: ChannelCardProps) => (
  <section className="channel" data-kind={kind}>
    <div className="channel-picture">{children}</div>
    <h2>
      <Icon /> <span data-long={name.length > longName}>{name}</span>
    </h2>
    <p>{hint}</p>
  </section>
);
