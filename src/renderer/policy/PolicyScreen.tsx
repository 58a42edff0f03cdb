import { Page } from '../ui/index.ts';

export function PolicyScreen() {
  return <Page title="Policy" />;
}
