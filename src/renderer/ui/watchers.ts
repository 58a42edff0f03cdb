/** The components that read a value which is kept outside React. `subscribe` is for `useSyncExternalStore`. */
export function createWatchers() {
  const watchers = new Set<() => void>();
  return {
    subscribe: (watcher: () => void) => {
      watchers.add(watcher);
      return () => watchers.delete(watcher);
    },
    notify: () => watchers.forEach((watcher) => watcher()),
  };
}
