import { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { QueryResultRow } from 'pg';
import { codeOf, excerpt, isProblem, messageOf, Problem } from '../../base/problem.ts';
import type { HubAddress } from './address.ts';
import { statementMs } from './time-limits.ts';

export type Query = <Row extends QueryResultRow>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface Connection {
  query: Query;
  transaction(work: (query: Query) => Promise<void>): Promise<void>;
  /** At once, with no goodbye: a connection that hangs would never answer one. */
  close(): void;
}

function tlsOptions({ sslMode, certificate: ca, host }: HubAddress): ConnectionOptions | false {
  if (sslMode === 'disable') return false;
  if (sslMode === 'verify-full') return { ca, host };
  return ca ? { ca, checkServerIdentity: () => undefined } : { rejectUnauthorized: false };
}

/** Connects at the first query. `onLost` tells of a connection that broke while idle. */
export async function openConnection(address: HubAddress, onLost?: (error: unknown) => void): Promise<Connection> {
  const { Pool } = await import('pg');
  const { host, port, database, user, password } = address;
  const sockets = new Set<Socket>();
  const pool = new Pool({
    host,
    port,
    database,
    user,
    password,
    ssl: tlsOptions(address),
    enableChannelBinding: true,
    application_name: 'lintel',
    // One for visitors' questions, one for the sync and one spare: 20 doors take 60 of PostgreSQL's default 100.
    max: 3,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: statementMs,
    query_timeout: statementMs + 1000,
    statement_timeout: statementMs,
    idle_in_transaction_session_timeout: statementMs,
    // A claim must see what was committed while it waited for its lock, whatever the server's default.
    options: '-c default_transaction_isolation=read\\ committed',
    stream() {
      const socket = new Socket();
      sockets.add(socket);
      return socket.once('close', () => sockets.delete(socket));
    },
  });
  pool.on('error', (error) => onLost?.(error));
  // The query in progress fails with the same error.
  pool.on('connect', (client) => client.on('error', () => undefined));

  const queryOn =
    (client: Pick<typeof pool, 'query'>): Query =>
    async <Row extends QueryResultRow>(text: string, values?: unknown[]) =>
      (await client.query<Row>(text, values)).rows;

  return {
    query: queryOn(pool),
    async transaction(work) {
      const client = await pool.connect();
      let committed = false;
      try {
        await client.query('BEGIN');
        await work(queryOn(client));
        await client.query('COMMIT');
        committed = true;
      } finally {
        // Dropping the connection rolls back.
        client.release(!committed);
      }
    },
    close() {
      if (!pool.ending) void pool.end();
      for (const socket of sockets) socket.destroy();
    },
  };
}

const causes: [RegExp, string][] = [
  [/^28P01|password must be a string/, 'it refused the user name or password'],
  [/^28000/, 'it does not let this user in from this computer; see its pg_hba.conf'],
  [/^3D000/, 'it has no database of that name'],
  [/^ECONNREFUSED/, 'nothing answers at its address'],
  [/^ENOTFOUND|^EAI_AGAIN/, 'its name is not known on this network'],
  [/^E(HOST|NET)UNREACH|^ETIMEDOUT|timeout/i, 'it does not answer in time'],
  [/^ECONNRESET|^EPIPE|^57P0|Connection terminated/, 'the connection was lost'],
  [/does not support SSL/, 'it does not offer TLS; turn that on, or on a network that you trust add ?sslmode=disable'],
  [/^ERR_TLS_CERT_ALTNAME/, 'its certificate is for another name; use that name, or add ?sslmode=verify-ca'],
  [/^CERT_HAS_EXPIRED/, 'its certificate has expired'],
  [/SELF_SIGNED|^UNABLE_TO_/, "its certificate is not trusted; give this station the hub's certificate"],
];

export function hubProblem(error: unknown): Problem {
  if (isProblem(error)) return error;
  const text = `${codeOf(error) ?? ''} ${messageOf(error)}`.trim();
  const cause = causes.find(([pattern]) => pattern.test(text))?.[1] ?? excerpt(messageOf(error), 200);
  return new Problem('hub-unavailable', `The hub cannot be used: ${cause}.`);
}
