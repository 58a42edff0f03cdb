import { randomBytes } from 'node:crypto';

/** Anyone can ask for a nonce, so the oldest give way. */
const mostTickets = 20_000;

/** Random names for values that live briefly, in memory only. */
export function createTickets<Value>(lifeSeconds: number, clock: () => Date) {
  const tickets = new Map<string, { value: Value; expires: number }>();

  function peek(ticket = ''): Value | undefined {
    const found = tickets.get(ticket);
    return found && clock().getTime() < found.expires ? found.value : undefined;
  }

  return {
    lifeSeconds,
    issue(value: Value): string {
      for (const oldest of tickets.keys()) {
        if (tickets.size < mostTickets && peek(oldest) !== undefined) break;
        tickets.delete(oldest);
      }
      const ticket = randomBytes(24).toString('base64url');
      tickets.set(ticket, { value, expires: clock().getTime() + lifeSeconds * 1000 });
      return ticket;
    },
    peek,
    take(ticket = ''): Value | undefined {
      const value = peek(ticket);
      tickets.delete(ticket);
      return value;
    },
  };
}
