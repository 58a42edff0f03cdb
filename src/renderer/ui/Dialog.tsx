import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface DialogProps {
  title: string;
  onClose: () => void;
  actions?: ReactNode;
  wide?: boolean;
  closeLabel?: string;
  children: ReactNode;
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, onClose, actions, wide, closeLabel = 'Close', children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>(`.input, [type='radio']:checked`)?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      className="dialog"
      data-wide={wide}
      aria-labelledby={titleId}
      onCancel={(event) => {
        // A file input's cancel event bubbles up to here.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        onClose();
      }}
    >
      <div className="stack">
        <header>
          <h2 id={titleId}>{title}</h2>
          <Button variant="quiet" icon={X} aria-label={closeLabel} onClick={onClose} />
        </header>
        {children}
        {actions && <footer className="row">{actions}</footer>}
      </div>
    </dialog>
  );
}
