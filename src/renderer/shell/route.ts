import { useSyncExternalStore } from 'react';

export type ConsoleScreen =
  | 'readiness'
  | 'people'
  | 'log'
  | 'trust'
  | 'policy'
  | 'passes'
  | 'online'
  | 'bluetooth'
  | 'vailix'
  | 'doors'
  | 'settings';

export type Screen = 'door' | 'guide' | ConsoleScreen;

const fragment = () => new URLSearchParams(location.hash.slice(1));

function subscribe(listener: () => void) {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export const useFragment = (name: 'screen' | 'view') => useSyncExternalStore(subscribe, () => fragment().get(name));

/** The secret stays in the fragment, so that a reloaded or recovered window still works. */
export function linkTo(screen: Screen): string {
  const parameters = fragment();
  parameters.set('screen', screen);
  return `#${parameters.toString()}`;
}

export function goTo(screen: Screen): void {
  location.hash = linkTo(screen);
}

export function visitorLink(): string {
  const parameters = fragment();
  parameters.delete('screen');
  parameters.set('view', 'visitor');
  return `/#${parameters.toString()}`;
}
