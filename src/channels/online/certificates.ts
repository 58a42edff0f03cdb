import { z } from 'zod';
import { describeCertificate, readCertificate, toPem, type OwnCertificate } from '../own-certificate.ts';
import type { ChannelContext } from '../../door/channel.ts';

/** `tls` is what the station serves HTTPS with. `signing` signs the requests of an X.509 client. */
export const certificateUse = z.enum(['tls', 'signing']);
type CertificateUse = z.infer<typeof certificateUse>;

export interface Certificates {
  get(use: CertificateUse): OwnCertificate | undefined;
  set(use: CertificateUse, certificate: OwnCertificate): void;
  remove(use: CertificateUse): void;
}

/** Kept with their keys among the station's secrets. */
export function openCertificates({ secrets, logged }: ChannelContext): Certificates {
  const loaded = new Map<CertificateUse, OwnCertificate | undefined>();
  const nameOf = (use: CertificateUse) => `online-${use}-certificate`;
  return {
    get(use: CertificateUse): OwnCertificate | undefined {
      if (!loaded.has(use)) {
        const stored = secrets.get(nameOf(use));
        loaded.set(use, stored && readCertificate([stored]));
      }
      return loaded.get(use);
    },
    set(use: CertificateUse, certificate: OwnCertificate): void {
      const { cert, key } = toPem(certificate);
      logged('online-certificate-imported', { use, ...describeCertificate(certificate) }, () => {
        secrets.set(nameOf(use), Buffer.from(cert + key));
      });
      loaded.delete(use);
    },
    remove(use: CertificateUse): void {
      logged('online-certificate-removed', { use }, () => secrets.remove(nameOf(use)));
      loaded.delete(use);
    },
  };
}
