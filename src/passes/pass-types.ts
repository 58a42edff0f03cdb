import { z } from 'zod';
import { excerpt, Problem } from '../base/problem.ts';
import { defaultPassType, passTypeSchema, type PassType } from './pass-type.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export interface PassTypes {
  all(): PassType[];
  /** By default, the first. */
  get(id?: string): PassType;
  add(type: PassType): void;
  change(type: PassType): void;
  remove(id: string): void;
}

/** A change applies to new passes only: each pass keeps the codes that it was issued with. */
export function openPassTypes(folder: DataFolder): PassTypes {
  const stored = folder.settings.define('pass-types', z.array(passTypeSchema).min(1).default([defaultPassType]));

  function get(id?: string): PassType {
    const types = stored.get();
    const type = types.find((type) => id === undefined || type.id === id);
    if (type) return type;
    const known = types.map((type) => type.id).join(', ');
    throw new Problem('not-found', `There is no pass type "${excerpt(id ?? '')}". This station has ${known}.`);
  }

  const exists = (id: string) => stored.get().some((type) => type.id === id);

  return {
    all: () => stored.get(),
    get,
    add(type: PassType): void {
      if (exists(type.id))
        throw new Problem('bad-input', `There is already a pass type with the credential type ${type.id}.`);
      folder.logged('pass-type-added', type, () => stored.set([...stored.get(), type]));
    },
    change(type: PassType): void {
      const old = get(type.id);
      folder.logged('pass-type-changed', type, () =>
        stored.set(stored.get().map((one) => (one.id === old.id ? type : one))),
      );
    },
    remove(id: string): void {
      const rest = stored.get().filter((type) => type.id !== get(id).id);
      if (!rest.length) throw new Problem('bad-input', 'The last pass type cannot be removed.');
      folder.logged('pass-type-removed', { id }, () => stored.set(rest));
    },
  };
}
