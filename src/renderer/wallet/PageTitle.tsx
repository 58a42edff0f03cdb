import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/index.ts';

export const PageTitle = ({ title, onBack, action }: { title: string; onBack?: () => void; action?: ReactNode }) => (
  <div className="phone-title">
    {onBack && <Button small variant="quiet" icon={ArrowLeft} aria-label="Back" onClick={onBack} />}
    <h2>{title}</h2>
    {action}
  </div>
);
