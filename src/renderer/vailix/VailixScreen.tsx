import { Page } from '../ui/index.ts';

export function VailixScreen() {
  return <Page title="Vailix" />;
}
