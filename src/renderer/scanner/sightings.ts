/** Glare or a shaky hand hides a held code for a moment, and a busy laptop looks seldom, so both must pass. */
const goneAfter = { ms: 3000, frames: 5 };

/** A door's invitation, which the camera sees mirrored in a phone's glass or on the visitor's display. */
const invitation = /^openid4vp:\/\//i;

/** Returns a filter that keeps, of the codes in each frame, those that have just come into view. */
export function createSightings() {
  const inView = new Map<string, { at: number; missedFrames: number }>();
  return (codes: Uint8Array[], now: number): Uint8Array[] => {
    const arrived = codes.filter((bytes) => {
      const text = new TextDecoder('latin1').decode(bytes);
      const known = inView.has(text);
      inView.set(text, { at: now, missedFrames: -1 });
      return !known && !invitation.test(text);
    });
    for (const [text, sighting] of inView) {
      sighting.missedFrames += 1;
      if (sighting.missedFrames >= goneAfter.frames && now - sighting.at >= goneAfter.ms) inView.delete(text);
    }
    return arrived;
  };
}
