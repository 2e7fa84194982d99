import type { Attachment } from 'svelte/attachments';
import type { Size } from '../geometry';

/** Reports an element's size in the screen's own pixels, also when it moves to a screen of another density. */
export function screenSize(report: (size: Size) => void): Attachment<HTMLElement> {
  return (element) => {
    const observer = new ResizeObserver(([{ contentRect, devicePixelContentBoxSize }]) => {
      const exact = devicePixelContentBoxSize?.[0];
      // Safari gives no exact size, and an emulated density leaves it unscaled.
      const side = (css: number, device = NaN): number =>
        Math.abs(device - css * devicePixelRatio) <= 1 ? device : Math.round(css * devicePixelRatio);
      report({
        width: side(contentRect.width, exact?.inlineSize),
        height: side(contentRect.height, exact?.blockSize),
      });
    });
    const hasExactSize = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
    observer.observe(element, { box: hasExactSize ? 'device-pixel-content-box' : 'content-box' });
    return () => observer.disconnect();
  };
}
