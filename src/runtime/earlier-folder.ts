import type { DataFolder } from './data-folder.ts';

/** An earlier database of `current`'s station. One station has one master key, and its copy there may be locked. */
export function withKeyOf(current: DataFolder, earlier: DataFolder): DataFolder {
  const read = earlier.db.prepare<[string], Buffer>('SELECT sealed FROM secrets WHERE name = ?').pluck();
  const { seal, unseal } = current.secrets;
  function get(name: string): Buffer | undefined {
    const sealed = read.get(name);
    return sealed && unseal(name, sealed);
  }
  const getOrCreate = (name: string) => get(name) ?? current.secrets.getOrCreate(name);
  return { ...earlier, secrets: { ...earlier.secrets, seal, unseal, get, getOrCreate } };
}
