import { UserRound } from 'lucide-react';
import './passes.css';

export const faceOfPass = ({ face }: { face?: string }) => face && `data:image/webp;base64,${face}`;

/** It always stands beside a name, so it has no text of its own. */
export const Face = ({ source, large }: { source?: string; large?: boolean }) => (
  <span className="face" data-large={large}>
    {source ? <img src={source} alt="" /> : <UserRound />}
  </span>
);
