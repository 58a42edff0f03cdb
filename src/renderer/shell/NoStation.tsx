import type { Connection } from '../station/topics.ts';
import { Card, Page } from '../ui/index.ts';

export function NoStation({ connection }: { connection: Connection }) {
  if (connection === 'connecting' || connection === 'open') return null;
  return (
    <main className="centred">
      <Card>
        {connection === 'refused' ? (
          <Page
            title="This address is incomplete or out of date"
            description="Open the whole address that Lintel printed when it started. It changes with each launch."
          />
        ) : (
          <Page title="The station does not answer" description="If this lasts, start Lintel again." />
        )}
      </Card>
    </main>
  );
}
