import { Page } from '../ui/index.ts';

export function OnlineScreen() {
  return <Page title="Online" />;
}
