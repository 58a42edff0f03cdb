import { Camera, Image, Trash2 } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { english } from '../languages/en.ts';
import { useCamera } from '../scanner/useCamera.ts';
import { useAction, useTopic } from '../station/index.ts';
import { Button, ErrorNotice, FilePicker, Notice } from '../ui/index.ts';
import { Face } from './Face.tsx';
import { reducedPhoto } from './photo.ts';

function Webcam({ onTake, onCancel }: { onTake: (video: HTMLVideoElement) => void; onCancel: () => void }) {
  const cameraLabel = useTopic('station')?.preferences.cameraLabel ?? '';
  const { stream, problem } = useCamera({ camera: true, cameraLabel });
  const video = useRef<HTMLVideoElement>(null);
  const [live, setLive] = useState(false);
  useEffect(() => {
    if (video.current) video.current.srcObject = stream ?? null;
  }, [stream]);

  return (
    <>
      <span className="face" data-large="true">
        <video ref={video} autoPlay muted playsInline aria-hidden="true" onPlaying={() => setLive(true)} />
      </span>
      {problem && <Notice tone="warn">{english.cameraProblems[problem]}</Notice>}
      <Button small icon={Camera} disabled={!live || !stream} onClick={() => video.current && onTake(video.current)}>
        Take photo
      </Button>
      <Button small variant="quiet" onClick={onCancel}>
        Cancel
      </Button>
    </>
  );
}

/** `photo` is a JPEG as base64. */
export function PhotoField({ photo, onChange }: { photo?: string; onChange: (photo?: string) => void }) {
  const [filming, setFilming] = useState(false);
  const take = useAction(async (source: Blob | HTMLVideoElement) => {
    onChange(await reducedPhoto(source));
    setFilming(false);
  });
  return (
    <div className="photo-field" role="group" aria-label="Photo">
      {filming ? (
        <Webcam onTake={take.run} onCancel={() => setFilming(false)} />
      ) : (
        <>
          <Face large source={photo && `data:image/jpeg;base64,${photo}`} />
          <Button small icon={Camera} onClick={() => setFilming(true)}>
            Use the camera
          </Button>
          <FilePicker small icon={Image} label="Choose a photo" accept="image/*" onFile={take.run} />
          {photo && (
            <Button small variant="quiet" icon={Trash2} onClick={() => onChange(undefined)}>
              Remove
            </Button>
          )}
        </>
      )}
      <ErrorNotice error={take.error} />
    </div>
  );
}
