import { Page } from '../ui/index.ts';

export function DoorsScreen() {
  return <Page title="Doors" />;
}
