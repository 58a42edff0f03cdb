import { randomUUID } from 'node:crypto';
import { Problem } from '../base/problem.ts';
import type { Person } from './attributes.ts';
import { openPassCodes } from './download/codes.ts';
import type { CredentialFormat } from './issuer/credential.ts';
import { configurationId } from './download/metadata.ts';
import { createOffer, hashOfCode, type DownloadFlow } from './download/offer.ts';
import type { PassType } from './pass-type.ts';
import { makePass } from './make-pass.ts';
import type { Pass } from './pass.ts';
import { parseExtras, parsePerson } from './person.ts';
import { reserveStatusIndex } from './issuer/status-lists.ts';
import { forgetOldPages } from '../db/database.ts';
import { eraseInReplaced } from './erase-replaced.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openOwnIssuer, type OwnIssuer, type OwnTrust } from './issuer/own-issuer.ts';
import { openPassTypes, type PassTypes } from './pass-types.ts';
import { openRegister, type IssuedPass, type Register } from './register.ts';

export interface OfferRequest {
  id: string;
  format: CredentialFormat;
  flow: DownloadFlow;
}

/** Passes of one type. Nothing is issued until it is stored. */
interface Batch {
  id: string;
  sign(typed: Person, photo?: Uint8Array, extras?: Pass['extras']): Promise<Pass>;
  store(passes: Pass[]): void;
}

export interface PassService extends OwnIssuer {
  register: Register;
  types: PassTypes;
  clock: () => Date;
  beginBatch(type: PassType): Batch;
  issue(type: PassType, person: Person, photo?: Uint8Array, extras?: Pass['extras']): Promise<IssuedPass>;
  /** Throws for one that is unknown, expired or revoked. */
  validPass(id: string): IssuedPass;
  /** Final. The passes, the status lists and the log entry are stored together or not at all. */
  revoke(ids: string[]): void;
  /** Revokes, and deletes all that the station knows of the person. Returns the folders that it could not reach. */
  erase(ids: string[]): string[];
  /** Lets one wallet download the pass from the station at `baseUrl`. */
  offer(request: OfferRequest, baseUrl: string): { uri: string; deskCode?: string; expiresAt: string };
  /** Spends a one-time code, and gives the id of its pass. */
  redeem: (flow: DownloadFlow, code: string) => string | undefined;
}

const codeLifeMs = 15 * 60_000;

/** Issues, keeps and revokes passes. It needs only the data folder, so commands use it beside a running station. */
export function openPassService(
  folder: DataFolder,
  trust: OwnTrust,
  onChange: () => void = () => undefined,
): PassService {
  const register = openRegister(folder);
  const own = openOwnIssuer(folder, trust);
  const codes = openPassCodes(folder.db);

  function beginBatch(type: PassType): Batch {
    if (!own.isPublished()) own.publish();
    const id = randomUUID();
    const taken = new Set(register.rows.takenIndexes());
    return {
      id,
      async sign(typed: Person, photo?: Uint8Array, extras: Pass['extras'] = {}): Promise<Pass> {
        const now = folder.clock();
        const person = parsePerson(typed, now);
        const faces = photo && (await import('./face.ts')).shrinkingFaces(photo);
        return makePass(own.issuer(), {
          person,
          extras: parseExtras(extras),
          faces,
          type,
          now,
          statusIndex: reserveStatusIndex(taken, own.series()),
        });
      },
      store(passes: Pass[]): void {
        if (!passes.length) return;
        folder.logged('passes-issued', { type: type.id, batch: id, count: passes.length }, () => {
          const isNewType = !register.rows.types().some((known) => known.id === type.id);
          for (const pass of passes) register.add(pass, id);
          // A type may come from a file. Publishing makes a running door ask wallets for it.
          if (isNewType) own.publish();
        });
        onChange();
      },
    };
  }

  function withdraw(action: string, ids: string[], more?: (id: string) => void): void {
    for (const id of ids) register.get(id);
    folder.logged(action, { passes: ids }, () => {
      for (const id of ids) {
        register.rows.revoke(id, folder.clock());
        more?.(id);
      }
      own.publish();
    });
    onChange();
  }

  function validPass(id: string): IssuedPass {
    const pass = register.get(id);
    if (pass.state !== 'valid') throw new Problem('bad-input', `This pass is ${pass.state}. Issue a new one.`);
    return pass;
  }

  return {
    ...own,
    register,
    clock: folder.clock,
    types: openPassTypes(folder),
    beginBatch,
    validPass,

    async issue(type: PassType, person: Person, photo?: Uint8Array, extras?: Pass['extras']): Promise<IssuedPass> {
      const batch = beginBatch(type);
      const pass = await batch.sign(person, photo, extras);
      batch.store([pass]);
      return register.get(pass.id);
    },

    revoke: (ids: string[]) => withdraw('passes-revoked', ids),
    erase(ids: string[]): string[] {
      withdraw('passes-erased', ids, (id) => register.rows.erase(id));
      forgetOldPages(folder.db);
      return eraseInReplaced(folder);
    },

    offer({ id, format, flow }: OfferRequest, baseUrl: string) {
      const { uri, code } = createOffer(baseUrl, configurationId(validPass(id).type.id, format), flow);
      const now = folder.clock();
      const expires = new Date(now.getTime() + codeLifeMs);
      folder.logged('pass-offered', { pass: id, flow }, () => codes.add(hashOfCode(flow, code), id, now, expires));
      return { uri, deskCode: flow === 'sign-in' ? code : undefined, expiresAt: expires.toISOString() };
    },
    redeem: (flow: DownloadFlow, code: string) => codes.take(hashOfCode(flow, code), folder.clock()),
  };
}
