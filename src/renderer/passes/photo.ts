import { Failure, toBase64 } from '../station/index.ts';

const longestSide = 400;

/** A small JPEG, as base64. Scaling here spares the station, which must keep serving the door, a 12-megapixel photo. */
export async function reducedPhoto(source: Blob | HTMLVideoElement): Promise<string> {
  const image = await createImageBitmap(source).catch(() => {
    throw new Failure('bad-photo', 'The photo is damaged, or is not a JPEG, PNG or WebP image.');
  });
  const scale = Math.min(1, longestSide / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  const context = canvas.getContext('2d');
  if (context) {
    Object.assign(context, { fillStyle: '#fff', imageSmoothingQuality: 'high' });
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
  }
  image.close();
  return toBase64(await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.8 }));
}
