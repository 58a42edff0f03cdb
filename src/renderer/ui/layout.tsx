import type { LucideIcon } from 'lucide-react';
import { Fragment, type CSSProperties, type ReactNode } from 'react';
import type { Tone } from './feedback.tsx';

interface Parent {
  children?: ReactNode;
}

interface Headed extends Parent {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

function Heading({ as: Title, title, description, actions }: Headed & { as: 'h1' | 'h2' }) {
  return (
    <div className="heading">
      <div>
        <Title>{title}</Title>
        {description && <p>{description}</p>}
      </div>
      {actions && <Row>{actions}</Row>}
    </div>
  );
}

export function Page({ children, ...heading }: Headed & { title: string }) {
  return (
    <div className="page">
      <Heading as="h1" {...heading} />
      {children}
    </div>
  );
}

export function Card({ children, ...heading }: Headed) {
  return (
    <section className="card stack">
      {heading.title && <Heading as="h2" {...heading} />}
      {children}
    </section>
  );
}

export const Stack = ({ children }: Parent) => <div className="stack">{children}</div>;

/** `end` lines a button up with the fields beside it. */
export const Row = ({ children, align }: Parent & { align?: 'end' | 'between' }) => (
  <div className="row" data-align={align}>
    {children}
  </div>
);

/** As many equal columns as fit, each at least `min` rem wide. */
export const Columns = ({ children, min = 18 }: Parent & { min?: number }) => (
  <div className="columns" style={{ '--column': `${min}rem` } as CSSProperties}>
    {children}
  </div>
);

/** Names and values. One with no value is left out. */
export const Facts = ({ items }: { items: [name: string, value: ReactNode][] }) => (
  <dl className="facts">
    {items
      .filter(([, value]) => Boolean(value) || value === 0)
      .map(([name, value], index) => (
        <Fragment key={index}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
  </dl>
);

export const Stat = ({ label, value, tone }: { label: string; value: ReactNode; tone?: Tone }) => (
  <p className="stat" data-tone={tone}>
    <span className="muted">{label}</span> <strong>{value}</strong>
  </p>
);

export const Empty = ({ icon: Icon, title, children }: Parent & { icon?: LucideIcon; title: string }) => (
  <div className="empty">
    {Icon && <Icon />}
    <strong>{title}</strong>
    {children}
  </div>
);
