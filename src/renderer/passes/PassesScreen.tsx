import { Page } from '../ui/index.ts';

export function PassesScreen() {
  return <Page title="Passes" />;
}
