import { FileUp } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { Button, type ButtonProps } from './Button.tsx';

interface FilePickerProps extends Pick<ButtonProps, 'variant' | 'small' | 'icon' | 'busy' | 'disabled'> {
  label: string;
  accept?: string;
  onFile: (file: File) => void;
}

export function FilePicker({ label, accept, onFile, ...button }: FilePickerProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={FileUp} {...button} onClick={() => input.current?.click()}>
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        aria-label={label}
        accept={accept}
        onChange={({ target }) => {
          const file = target.files?.[0];
          // Otherwise the same file, corrected and chosen again, fires no event.
          target.value = '';
          if (file) onFile(file);
        }}
      />
    </>
  );
}

export function DropZone({ hint, ...picker }: FilePickerProps & { hint: ReactNode }) {
  return (
    <div
      className="drop-zone"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        const file = event.dataTransfer.files[0];
        if (file) picker.onFile(file);
      }}
    >
      <FilePicker {...picker} />
      <p className="small muted">{hint}</p>
    </div>
  );
}
