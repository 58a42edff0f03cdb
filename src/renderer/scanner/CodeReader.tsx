import { english } from '../languages/en.ts';
import { useTopic } from '../station/index.ts';
import { Notice } from '../ui/index.ts';
import { useCamera } from './useCamera.ts';
import { useKeyboardScanner } from './useKeyboardScanner.ts';
import { Viewfinder } from './Viewfinder.tsx';

/** Takes codes from the camera and the keyboard scanner, in place of the door, for as long as it is shown. */
export function CodeReader({ onCode }: { onCode: (bytes: Uint8Array) => void }) {
  const camera = useCamera(useTopic('station')?.preferences ?? { camera: false, cameraLabel: '' });
  useKeyboardScanner(onCode);
  return (
    <div className="code-reader">
      {camera.stream && <Viewfinder camera={camera} label={english.cameraPicture} onCode={onCode} />}
      {camera.problem && <Notice tone="neutral">{english.cameraProblems[camera.problem]}</Notice>}
    </div>
  );
}
