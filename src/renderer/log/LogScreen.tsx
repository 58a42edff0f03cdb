import { Page } from '../ui/index.ts';

export function LogScreen() {
  return <Page title="Log" />;
}
