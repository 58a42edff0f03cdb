export interface VersionWatch {
  /** Returns what ends the subscription. */
  onChange(listener: () => void): () => void;
  /** Calls the listeners if the version has moved since they were last called. */
  announceChange(): void;
}

/** Tells listeners when `version` has moved, whichever process moved it. */
export function watchVersion(version: () => number): VersionWatch {
  const listeners = new Set<() => void>();
  let announced = version();
  return {
    onChange(listener: () => void): () => void {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    announceChange(): void {
      const current = version();
      if (current === announced) return;
      announced = current;
      for (const listener of listeners) listener();
    },
  };
}
