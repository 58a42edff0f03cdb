import { expect, it, onTestFinished } from 'vitest';
import { parseHubAddress } from '../../src/hub/postgres/address.ts';
import { openConnection } from '../../src/hub/postgres/connection.ts';
import { describeWithPostgres } from '../support/venue.ts';

describeWithPostgres("a door's connection", (postgres) => {
  it("leaves room for 20 doors among PostgreSQL's default 100 sessions, however many visitors ask at once", async () => {
    const venue = await postgres().createVenue();
    const connection = await openConnection(parseHubAddress(venue.url()));
    onTestFinished(() => connection.close());
    const answers = await Promise.all(
      Array.from({ length: 10 }, () => connection.query('SELECT pg_backend_pid() AS session, pg_sleep(0.02)')),
    );
    expect(new Set(answers.flat().map(({ session }) => session)).size).toBeLessThanOrEqual(3);
  });
});
