import type { OutputOf } from '../../server/console-api.ts';
import { Face } from '../passes/Face.tsx';
import { formats } from '../passes/types.ts';

export type CardView = OutputOf<'wallet.cards'>[number];

export const PassCard = ({ card }: { card: CardView }) => (
  <span className="wallet-card">
    <span className="small">
      <bdi>{card.issuer}</bdi>
      <span>{formats.find(({ value }) => value === card.format)?.label}</span>
    </span>
    <span>
      <Face source={card.face} />
      <span>
        <strong dir="auto">{card.name}</strong>
        <span className="small">{card.type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')}</span>
      </span>
    </span>
  </span>
);
