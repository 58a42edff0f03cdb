import { Page } from '../ui/index.ts';

export function TrustScreen() {
  return <Page title="Trust" />;
}
