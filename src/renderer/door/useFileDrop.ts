import { useState, type DragEvent } from 'react';
import { submitFile } from './submit.ts';

export function useFileDrop() {
  const [dragging, setDragging] = useState(false);
  return {
    dragging,
    handlers: {
      onDragOver(event: DragEvent) {
        event.preventDefault();
        setDragging(event.dataTransfer.types.includes('Files'));
      },
      onDragLeave: () => setDragging(false),
      onDrop(event: DragEvent) {
        event.preventDefault();
        setDragging(false);
        const file = event.dataTransfer.files[0];
        if (file) submitFile(file);
      },
    },
  };
}
