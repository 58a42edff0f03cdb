// What differs from one laptop to the next: its network adapters, and the crypto library under the desktop app.
import { generateKeyPairSync } from 'node:crypto';
import { expect, it, onTestFinished, vi } from 'vitest';
import { unreadableKeyForm } from '../../../src/channels/key-forms.ts';
import { lanAddress } from '../../../src/channels/online/lan-address.ts';
import { createListening } from '../../../src/channels/online/listening.ts';
import { readCertificate } from '../../../src/channels/own-certificate.ts';

const adapters = vi.hoisted(() => ({ now: {} }));
vi.mock('node:os', async (original) => ({ ...(await original()), networkInterfaces: () => adapters.now }));
const at = (address, mac = '3c:22:fb:00:00:01') => [{ family: 'IPv4', internal: false, address, mac }];

it.each([
  ['VMware Network Adapter VMnet8'],
  ['VirtualBox Host-Only Network'],
  ['vEthernet (WSL)'],
  ['Tailscale'],
  ['tailscale0'],
  ['bridge100'],
  ['wg0'],
  ['Ethernet 2', '0a:00:27:00:00:0c'],
])('prefers the Wi-Fi to %s', (name, mac) => {
  adapters.now = { [name]: at('192.0.2.1', mac), 'Wi-Fi': at('198.51.100.7') };
  expect(lanAddress()).toBe('198.51.100.7');
});

it("gives phones the chosen adapter's address, and another while it is unplugged", async () => {
  adapters.now = { eth0: at('192.0.2.1'), wlan0: at('198.51.100.7') };
  const listening = createListening({}, new Map());
  listening.attach(async ({ port }) => ({ port, close: async () => {} }));
  const reach = { way: 'lan', port: 8480, adapter: 'wlan0' };
  await listening.apply(reach);
  expect(listening.publicUrl(reach)).toBe('http://198.51.100.7:8480');
  delete adapters.now.wlan0;
  expect(listening.publicUrl(reach)).toBe('http://192.0.2.1:8480');
});

it('names the forms of private key that the desktop app cannot read', () => {
  // From `openssl pkcs8 -topk8`, with -scrypt and with -v2prf hmacWithSHA512.
  const scrypt =
    'MIGTME8GCSqGSIb3DQEFDTBCMCEGCSsGAQQB2kcECzAUBAgo5OJM7DO1FAICQAACAQgCAQEwHQYJYIZIAWUDBAEqBBDos/nQsAMvKoaxeijJkUJmBECo4vfklD49TaNbXIioDzVCgfCXkjIacff72cyj/8Odj1DJDgAFN2encOVU/OhLa5pIKCz+Yqy1e/fPnpYtLn1o';
  const sha512 =
    'MIGbMFcGCSqGSIb3DQEFDTBKMCkGCSqGSIb3DQEFDDAcBAiv4S49RbgTdgICCAAwDAYIKoZIhvcNAgsFADAdBglghkgBZQMEASoEEJmPOCrcBf6Owg8TaLj92HEEQApWzbgRNrRfDdfiN1pyco7AL0xM2bD2Q+q6OyFwsVvXYEoPKTYxCt+LrpPxFX6nmE8MLyL/1bPoDhUtqA/Zxt4=';
  const pem = (body) => Buffer.from(`-----BEGIN ENCRYPTED PRIVATE KEY-----${body}-----END ENCRYPTED PRIVATE KEY-----`);
  expect(() => readCertificate([pem(scrypt)], 'wrong')).toThrow('passphrase does not open');

  process.versions.electron = '45.8.2';
  onTestFinished(() => void delete process.versions.electron);
  expect(() => readCertificate([pem(scrypt)], 'wrong')).toThrow('encrypted with scrypt');
  expect(() => readCertificate([Buffer.from(sha512, 'base64')], 'wrong')).toThrow('other than SHA-256');
  const key = (paramEncoding) => generateKeyPairSync('ec', { namedCurve: 'P-256', paramEncoding }).privateKey;
  expect(unreadableKeyForm(key('explicit').export({ type: 'sec1', format: 'der' }))).toContain('its curve');
  const usual = key('named').export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: 'right' });
  expect(() => readCertificate([Buffer.from(usual)], 'wrong')).toThrow('passphrase does not open');
});
