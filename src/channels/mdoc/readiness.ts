import type { ChannelReadiness } from '../../door/channel.ts';
import type { RadioState } from '../../radio/types.ts';
import type { ReaderCertificate } from './reader-certificate.ts';

interface Situation {
  radio: RadioState;
  asksForAny: boolean;
  certificate: ReturnType<ReaderCertificate['describe']>;
}

const limits = {
  apple: 'Apple Wallet needs NFC and is not served.',
  unregistered: 'EU wallets may refuse a venue that has no reader certificate.',
  singleUse: 'Single-use copies of an ID defeat the re-entry rule, unless it goes by a claim.',
};

export function mdocReadiness({ radio, asksForAny, certificate }: Situation): ChannelReadiness {
  const line = { title: 'ID on a phone', screen: 'bluetooth' } as const;
  const isRegistered = certificate && !certificate.problem;
  const caveats = [limits.apple, ...(isRegistered ? [] : [limits.unregistered]), limits.singleUse].join(' ');
  // The line for Bluetooth has the warning and its remedy.
  if (radio.status === 'unavailable') {
    return { ...line, tone: 'neutral', message: `Driving licences and EU wallets need Bluetooth. ${caveats}` };
  }
  if (!asksForAny) return { ...line, tone: 'neutral', message: 'The policy takes no ID that a phone shows this way.' };
  if (certificate?.problem) {
    const message = `${certificate.problem} Requests go unsigned. ${caveats}`;
    return { ...line, tone: 'warn', message, remedy: 'Import a new reader certificate, or remove this one.' };
  }
  return { ...line, tone: 'good', message: `Driving licences and EU wallets can be scanned. ${caveats}` };
}
