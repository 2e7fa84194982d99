import type { Box } from '../engine';

/** Pixels that cover a box of the frame, ready to be drawn. Its memory is reused while the size stays. */
export class Bitmap {
  readonly canvas = new OffscreenCanvas(1, 1);
  box: Box = { x: 0, y: 0, width: 0, height: 0 };
  pixels = new Uint32Array(0);
  private image?: ImageData;

  /** Moves to `box` and has `fill` write every pixel. */
  write(box: Box, fill: (pixels: Uint32Array) => void): void {
    this.box = box;
    if (this.isEmpty) return;
    if (this.image?.width !== box.width || this.image.height !== box.height) {
      this.image = new ImageData(box.width, box.height);
      this.pixels = new Uint32Array(this.image.data.buffer);
      this.canvas.width = box.width;
      this.canvas.height = box.height;
    }
    fill(this.pixels);
    this.flush(0, box.height);
  }

  /** Takes up what changed in some rows of `pixels`. */
  flush(top: number, rows: number): void {
    if (this.image)
      this.canvas.getContext('2d')!.putImageData(this.image, 0, 0, 0, top, this.box.width, rows);
  }

  get isEmpty(): boolean {
    return this.box.width === 0 || this.box.height === 0;
  }
}
