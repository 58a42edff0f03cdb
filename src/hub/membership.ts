import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import { addressSchema, describeAddress, type HubAddress } from './postgres/address.ts';
import { hubProblem, openConnection, type Connection } from './postgres/connection.ts';
import { migrateHub } from './postgres/schema.ts';
import { openHubUses } from './local-uses.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openPseudonyms } from './pseudonyms.ts';

export { parseHubAddress } from './postgres/address.ts';

const secretName = 'hub-address';
// `id` is new with each join, which is how a running station notices one made by a command.
const joinedSchema = z.object({ id: z.string(), address: z.string(), encrypted: z.boolean() }).nullable().default(null);

/** Runs `work` on a connection of its own, so that no report or export holds up a visitor. */
export async function withHub<Result>(address: HubAddress, work: (connection: Connection) => Promise<Result>) {
  const connection = await openConnection(address);
  try {
    await migrateHub(connection);
    return await work(connection);
  } catch (error) {
    throw hubProblem(error);
  } finally {
    connection.close();
  }
}

/** Which hub this station belongs to. The address is stored as a secret, for its password. */
export function openMembership(folder: DataFolder) {
  const joined = folder.settings.define('hub', joinedSchema);

  function address(): HubAddress {
    const stored = folder.secrets.get(secretName);
    if (!stored) throw new Problem('no-hub', 'This station has joined no hub.');
    return addressSchema.parse(JSON.parse(stored.toString()));
  }

  /** Whether or not the hub can be reached. */
  function store(next: HubAddress): void {
    const secret = Buffer.from(JSON.stringify(next));
    if (folder.secrets.get(secretName)?.equals(secret)) return;
    const described = { address: describeAddress(next), encrypted: next.sslMode !== 'disable' };
    folder.logged('hub-joined', described, () => {
      folder.secrets.set(secretName, secret);
      joined.set({ id: randomUUID(), ...described });
    });
  }

  return {
    joined: () => joined.get(),
    address,
    store,
    /** Only once the hub has answered, so that a typing error changes nothing. */
    async join(next: HubAddress): Promise<void> {
      await withHub(next, ({ query }) => query('SELECT FROM lintel.venue'));
      store(next);
    },
    leave(): void {
      if (!joined.get()) return;
      folder.logged('hub-left', {}, () => {
        joined.set(null);
        folder.secrets.remove(secretName);
        openPseudonyms(folder).forget();
        openHubUses(folder.db).forgetUnsent();
      });
    },
  };
}
