/** Tells listeners when `version` has moved, whichever process moved it. */
export function watchVersion(version: () => number) {
  const listeners = new Set<() => void>();
  let announced = version();
  return {
    /** Returns what ends the subscription. */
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
