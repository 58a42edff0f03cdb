import { useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import type { DoorResult } from '../../server/console-api.ts';
import { useLanguage } from '../languages/language.ts';
import type { StationState } from '../station/topics.ts';
import { Result } from './Result.tsx';

const blank = 'data:image/gif;base64,R0lGODlhAQABAAAAACwAAAAAAQABAAA=';
const specimen: DoorResult = {
  ...{ id: '', channel: 'qr', decision: 'accept', reasons: [], holder: 'none', showMs: 0 },
  ...{ name: 'Name', issuer: 'Issuer', claims: [] },
};

/**
 * Lays out a result and removes it again before anything is drawn. The first one takes about twice as long as any
 * other, to compile its code and to size its fonts, and should not be a visitor's.
 */
export function ResultWarmUp({ station }: { station: StationState }) {
  const { code } = useLanguage();
  const [result, setResult] = useState<DoorResult>();
  useEffect(() => {
    void document.fonts.ready.then(() => {
      for (const next of [specimen, { ...specimen, face: blank }, undefined]) flushSync(() => setResult(next));
    });
  }, [code]);
  return result && <Result result={result} station={station} waiting={0} />;
}
