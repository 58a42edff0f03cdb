import { randomBytes } from 'node:crypto';

export interface Tickets<Value> {
  lifeSeconds: number;
  issue(value: Value): string;
  /** Undefined for a ticket that is unknown or has expired. */
  peek(ticket?: string): Value | undefined;
  /** Like `peek`, and uses the ticket up. */
  take(ticket?: string): Value | undefined;
}

/** Anyone can ask for a nonce, so their number is bounded: past it, the oldest are dropped. */
const mostTickets = 20_000;

/** Random, short-lived handles, such as access tokens and nonces. They are kept in memory only. */
export function createTickets<Value>(lifeSeconds: number, clock: () => Date): Tickets<Value> {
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
