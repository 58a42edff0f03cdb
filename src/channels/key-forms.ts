/** DER object identifiers that mark a private key which OpenSSL reads and Electron's BoringSSL does not. */
const forms = {
  'is encrypted with scrypt': /06092b06010401da47040b/,
  'is encrypted with a hash other than SHA-256': /06082a864886f70d020[8abcd]/,
  'spells out its curve in place of naming it': /06072a8648ce3d0101/,
};

/** BoringSSL reports these as a wrong passphrase or a damaged key. */
export function unreadableKeyForm(der: Buffer): string | undefined {
  if (!process.versions.electron) return undefined;
  const form = Object.entries(forms).find(([, oid]) => oid.test(der.toString('hex')))?.[0];
  if (!form) return undefined;
  const command = form.includes('curve') ? 'ec -param_enc named_curve' : 'pkey -aes256';
  return `The private key ${form}, which the desktop app cannot read. Convert it with: openssl ${command} -in KEY -out door.key`;
}
