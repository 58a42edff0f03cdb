import { useLayoutEffect, useRef } from 'react';

const scales = [1, 0.9, 0.8, 0.7, 0.6, 0.5];

/** Lowers the element's `--fit` until its content fits, so that no reason is ever below the edge of the screen. */
export function useShrinkToFit() {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const fit = () =>
      scales.some((scale) => {
        element.style.setProperty('--fit', String(scale));
        return element.scrollHeight <= element.clientHeight && element.scrollWidth <= element.clientWidth;
      });
    fit();
    const listening = new AbortController();
    addEventListener('resize', fit, listening);
    document.fonts.addEventListener('loadingdone', fit, listening);
    return () => listening.abort();
  });
  return ref;
}
