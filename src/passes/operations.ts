import { z } from 'zod';
import { excerpt, Problem } from '../base/problem.ts';
import { titleOfClaim } from '../media/roster/extras.ts';
import { rosterOptionsSchema } from '../media/roster/options.ts';
import { credentialFileOf, keysFileOf, sheetOf, zipOf } from './files.ts';
import {
  attributeList,
  dateOrderSchema,
  eventDateSchema,
  flowSchema,
  formatSchema,
  passTypeSchema,
  personSchema,
} from './inputs.ts';
import { summaryOf } from './register.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { fileInput, noInput, operation } from '../runtime/operation.ts';
import type { Passes } from './passes.ts';

const id = z.uuid();
const ids = z.object({ ids: z.array(id).min(1) });
const selection = z.object({ search: z.string().max(200).optional(), batch: z.uuid().optional() });
const page = selection.extend({ limit: z.int().min(1).max(200).default(25), offset: z.int().min(0).default(0) });

const which = z.union([ids, selection.strict()]);

const spreadsheet = rosterOptionsSchema.extend({
  bytes: fileInput,
  type: z.string().optional(),
  dateOrder: dateOrderSchema.optional(),
  onlyNew: z.boolean().optional(),
  /** In place of the pass type's. */
  validFrom: eventDateSchema.optional(),
  validUntil: eventDateSchema.optional(),
});
const photoFiles = z.array(z.object({ name: z.string(), bytes: fileInput })).default([]);

/** A browser tells a file's name and not its folder. */
const baseName = (path: string) =>
  path
    .replace(/^.*[\\/]/s, '')
    .normalize()
    .toLowerCase();

function photoFinder(photos: z.output<typeof photoFiles>) {
  const byName = new Map(photos.map(({ name, bytes }) => [baseName(name), bytes]));
  return (name: string) => {
    const photo = byName.get(baseName(name));
    if (!photo) throw new Problem('bad-photo', `The photo "${excerpt(name)}" is not among the chosen photos.`);
    return photo;
  };
}

export function passOperations({ passes }: { passes: Passes }, downloads: Downloads) {
  const { service } = passes;
  const idsOf = (chosen: z.output<typeof which>) =>
    'ids' in chosen ? chosen.ids.map((id) => service.validPass(id).id) : service.register.unrevokedIds(chosen);

  function importOf({ bytes, type: typeId, onlyNew, validFrom, validUntil, ...options }: z.output<typeof spreadsheet>) {
    const type = service.types.get(typeId);
    const dates = { validFrom: validFrom ?? type.validFrom, validUntil: validUntil ?? type.validUntil };
    return { bytes, type: { ...type, ...dates }, onlyNew, options };
  }

  return {
    'passes.types': operation(noInput, () => ({ types: service.types.all(), attributes: attributeList })),
    'passes.addType': operation(passTypeSchema, (type) => service.types.add(type)),
    'passes.changeType': operation(passTypeSchema, (type) => service.types.change(type)),
    'passes.removeType': operation(z.object({ id: z.string() }), ({ id }) => service.types.remove(id)),

    'passes.issue': operation(
      z.object({
        type: z.string().optional(),
        person: personSchema,
        photo: fileInput.optional(),
        ticketType: z.string().default(''),
      }),
      async ({ type, person, photo, ticketType }) =>
        summaryOf(await service.issue(service.types.get(type), person, photo, { ticketType })),
    ),
    'passes.previewMany': operation(spreadsheet, async (input) =>
      (await import('./import/plan.ts')).previewImport(service, importOf(input)),
    ),
    /** Its progress is on the `passes` topic. */
    'passes.issueMany': operation(spreadsheet.extend({ photos: photoFiles }), ({ photos, ...input }) =>
      passes.issueSpreadsheet({ ...importOf(input), readPhoto: photoFinder(photos) }),
    ),
    'passes.list': operation(page.prefault({}), ({ limit, offset, ...selection }) => {
      const { passes, total } = service.register.page(selection, limit, offset);
      return { passes: passes.map((pass) => ({ ...summaryOf(pass), face: pass.face })), total };
    }),
    'passes.get': operation(z.object({ id }), ({ id }) => {
      const pass = service.register.get(id);
      const extraFacts = Object.entries(pass.extras ?? {}).map(([claim, value]): [string, string] => [
        titleOfClaim(claim),
        value,
      ]);
      return { ...pass, extraFacts };
    }),
    'passes.revoke': operation(ids, ({ ids }) => service.revoke(ids)),
    'passes.revokeBatch': operation(z.object({ batch: z.uuid() }), (batch) =>
      service.revoke(service.register.unrevokedIds(batch)),
    ),
    'passes.erase': operation(ids, ({ ids }) => service.erase(ids)),

    'passes.print': operation(which, (chosen) =>
      downloads.offer({
        fileName: 'passes.pdf',
        mediaType: 'application/pdf',
        content: sheetOf(service, idsOf(chosen)),
      }),
    ),
    'passes.saveZip': operation(which, (chosen) =>
      downloads.offer({ fileName: 'passes.zip', mediaType: 'application/zip', content: zipOf(service, idsOf(chosen)) }),
    ),
    'passes.saveCredential': operation(z.object({ id, format: formatSchema }), async ({ id, format }) => {
      const { name, content } = await credentialFileOf(service, id, format);
      return downloads.offer({ fileName: name, mediaType: 'application/octet-stream', content: () => [content] });
    }),
    'passes.saveKeys': operation(noInput, () => {
      const content = keysFileOf(service);
      return downloads.offer({ fileName: 'pass-keys.json', mediaType: 'application/json', content: () => [content] });
    }),
    'passes.offer': operation(z.object({ id, format: formatSchema, flow: flowSchema }), passes.downloads.offer),
  };
}
