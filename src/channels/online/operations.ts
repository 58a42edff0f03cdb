import { z } from 'zod';
import { hostTokenSchema } from '../inji-verify-host/token.ts';
import { describeCertificate, readCertificate } from '../own-certificate.ts';
import { certificateUse } from './certificates.ts';
import { certificateSigner } from './identity.ts';
import { walletsServed } from './setup-problems.ts';
import { reachSchema, setupSchema } from './setup.ts';
import { fileInput, noInput, operation } from '../../runtime/operation.ts';
import type { Online } from './online.ts';

const certificateFiles = z.object({
  use: certificateUse,
  files: z
    .array(fileInput.refine(({ length }) => length < 1_000_000, 'That file is too large for a certificate.'))
    .max(10),
  passphrase: z.string().max(1000).default(''),
});

export const onlineOperations = (online: Online) => ({
  'online.describe': operation(noInput, () => {
    const [tls, signing] = certificateUse.options.map((use) => {
      const certificate = online.certificates.get(use);
      return certificate && describeCertificate(certificate);
    });
    return { ...online.describe(), certificates: { tls, signing } };
  }),
  /** Takes `reach` as it is being typed. One that cannot be read yet judges no wallet. */
  'online.wallets': operation(z.object({ reach: z.unknown() }), (input) => {
    const { fixed, publicUrl } = online.describe();
    const reach = reachSchema.safeParse(fixed ? { way: 'proxy', url: publicUrl } : input.reach).data;
    return { judged: reach !== undefined, wallets: walletsServed(reach, online.certificates) };
  }),
  'online.change': operation(setupSchema.extend({ token: hostTokenSchema.optional() }), ({ token, ...setup }) =>
    online.change(setup, token),
  ),
  'online.test': operation(noInput, () => online.test()),
  'online.importCertificate': operation(certificateFiles, ({ use, files, passphrase }) => {
    const certificate = readCertificate(files, passphrase);
    if (use === 'signing') certificateSigner(certificate);
    online.certificates.set(use, certificate);
    return online.apply();
  }),
  'online.removeCertificate': operation(z.object({ use: certificateUse }), ({ use }) => {
    online.certificates.remove(use);
    return online.apply();
  }),
});
