import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

const installs = '/usr/lib/postgresql';

/** Debian's PostgreSQL, or the folder that LINTEL_PG_BIN names. */
export const postgresBin =
  process.env.LINTEL_PG_BIN ??
  (existsSync(installs) ? readdirSync(installs) : [])
    .map((version) => join(installs, version, 'bin'))
    .findLast((folder) => existsSync(join(folder, 'initdb')));

async function listen(server: ReturnType<typeof createServer>) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** A cluster of its own on loopback, with TLS and passwords. PostgreSQL refuses to run as root. */
export async function startPostgres({ durable = false } = {}) {
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  const account = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  const home = mkdtempSync(join(tmpdir(), 'lintel-pg-'));
  if (account) chownSync(home, account.uid, account.gid);
  const as = { ...account, cwd: home, stdio: 'ignore' } as const;
  const data = join(home, 'data');
  execFileSync(
    join(postgresBin!, 'initdb'),
    ['-N', '-U', 'admin', '--auth-local=trust', '--auth-host=scram-sha-256', '--no-locale', '-E', 'UTF8', data],
    as,
  );
  const certificate =
    '-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=hub -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', `req ${certificate} -keyout data/server.key -out data/server.crt`.split(' '), as);

  const probe = createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');
  let server: ChildProcess | undefined;
  let databases = 0;

  async function sql(database: string, text: string) {
    const client = new pg.Client({ host: home, port, user: 'admin', database });
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  async function start() {
    // A killed process loses nothing that it has written, so the tests need not wait for the disk.
    const speed = durable ? [] : ['fsync=off', 'shared_buffers=16MB'];
    const settings = ['listen_addresses=127.0.0.1', 'ssl=on', ...speed];
    const args = ['-D', data, '-p', String(port), '-k', home, ...settings.flatMap((setting) => ['-c', setting])];
    server = spawn(join(postgresBin!, 'postgres'), args, as);
    while (!(await sql('postgres', 'SELECT').catch(() => undefined))) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL ended with ${server.exitCode}.`);
      await sleep(50);
    }
  }

  /** SIGQUIT ends every server process at once, with no checkpoint: the next start is a crash recovery. */
  async function kill() {
    if (server?.exitCode === null && server.kill('SIGQUIT')) await once(server, 'exit');
    server = undefined;
  }

  await start();
  return {
    port,
    certificatePath: join(data, 'server.crt'),
    certificate: readFileSync(join(data, 'server.crt'), 'utf8'),
    start,
    kill,
    /** An empty database, and a role that may do no more than create a schema in it. */
    async createVenue() {
      const name = `venue${++databases}`;
      await sql('postgres', `CREATE DATABASE ${name}`);
      await sql(name, `CREATE ROLE ${name} LOGIN PASSWORD 'pass/word'; GRANT CREATE ON DATABASE ${name} TO ${name}`);
      return {
        name,
        url: (at = port, user = name) => `postgres://${user}:pass%2Fword@127.0.0.1:${at}/${name}`,
        sql: (text: string) => sql(name, text),
      };
    },
    async close() {
      await kill();
      rmSync(home, { recursive: true, force: true });
    },
  };
}

/** A way to a loopback port that can fall silent, in both directions or only for the answers. */
export async function startFlakyLink(target: number) {
  const sockets = new Set<Socket>();
  const link = { silent: 'no' as 'no' | 'answers' | 'both' };
  const server = createServer((station) => {
    const hub = connect(target, '127.0.0.1');
    station.on('data', (data) => link.silent !== 'both' && hub.write(data));
    hub.on('data', (data) => link.silent === 'no' && station.write(data));
    for (const [socket, other] of [
      [station, hub],
      [hub, station],
    ]) {
      sockets.add(socket.on('error', () => undefined).on('close', () => other.end()));
    }
  });
  return Object.assign(link, {
    port: await listen(server),
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  });
}
