// A Credo agent that needs no native module: Askar, its usual store of keys and records, is a binary download.
import {
  Agent,
  InjectionSymbols,
  Kms,
  LogLevel,
  ConsoleLogger,
  RecordNotFoundError,
  StorageVersionRecord,
} from '@credo-ts/core';
import { agentDependencies, NodeInMemoryKeyManagementStorage, NodeKeyManagementService } from '@credo-ts/node';

/** Credo's tag queries, as Askar answers them. */
function matches(tags, query): boolean {
  return Object.entries(query).every(([name, wanted]) => {
    if (wanted === undefined) return true;
    if (name === '$or') return wanted.some((part) => matches(tags, part));
    if (name === '$and') return wanted.every((part) => matches(tags, part));
    if (name === '$not') return !matches(tags, wanted);
    return Array.isArray(wanted) ? wanted.every((value) => tags[name]?.includes(value)) : tags[name] === wanted;
  });
}

function memoryStorage() {
  const records = new Map();
  const put = async (_context, record) => void records.set(`${record.type} ${record.id}`, record);
  const all = ({ type }) => [...records.values()].filter((record) => record.type === type);
  void put(undefined, new StorageVersionRecord({ storageVersion: '0.5' }));
  return {
    save: put,
    update: put,
    getAll: async (_context, kind) => all(kind),
    findByQuery: async (_context, kind, query) => all(kind).filter((record) => matches(record.getTags(), query)),
    async getById(_context, { type }, id) {
      const record = records.get(`${type} ${id}`);
      if (!record) throw new RecordNotFoundError(`No record ${id}`, { recordType: type });
      return record;
    },
  };
}

const noNetwork = (url) => Promise.reject(new Error(`This agent has no network to fetch ${url} with.`));

export async function startAgent({ fetch = noNetwork, modules = {} } = {}) {
  const backends = [new NodeKeyManagementService(new NodeInMemoryKeyManagementStorage())];
  const agent = new Agent({
    config: { logger: new ConsoleLogger(LogLevel.off) },
    dependencies: { ...agentDependencies, fetch },
    modules: {
      storage: { register: (manager) => manager.registerInstance(InjectionSymbols.StorageService, memoryStorage()) },
      kms: new Kms.KeyManagementModule({ backends }),
      ...modules,
    },
  });
  await agent.initialize();
  return agent;
}

const keyTypes = { 'P-256': { kty: 'EC', crv: 'P-256' }, Ed25519: { kty: 'OKP', crv: 'Ed25519' } };

export const createKey = async (agent, curve = 'P-256') =>
  Kms.PublicJwk.fromPublicJwk((await agent.kms.createKey({ type: keyTypes[curve] })).publicJwk);
