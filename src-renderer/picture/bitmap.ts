import { NO_BOX, type Box } from '../engine';

/** In pixels. */
const BLEED = 8;

/** Pixels that cover a box of the frame, ready to be drawn. Its memory only grows, since fresh memory is slow. */
export class Bitmap {
  box = NO_BOX;
  pixels = new Uint32Array(0);
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = this.canvas.getContext('2d')!;
  private image?: ImageData;

  /** Moves to `box` and has `fill` write every pixel. */
  write(box: Box, fill: (pixels: Uint32Array) => void): void {
    const [{ width, height }, { canvas }] = [(this.box = box), this];
    if (this.isEmpty) return;
    if (this.image?.width !== width || this.image.height !== height) {
      const bytes = 4 * width * height;
      const buffer = this.pixels.buffer.byteLength >= bytes ? this.pixels.buffer : new ArrayBuffer(bytes);
      this.pixels = new Uint32Array(buffer, 0, width * height);
      this.image = new ImageData(new Uint8ClampedArray(buffer, 0, bytes), width);
      if (canvas.width < width) canvas.width = width;
      if (canvas.height < height) canvas.height = height;
      // Smoothing reads a little past the part that is drawn.
      this.context.clearRect(width, 0, BLEED, height + BLEED);
      this.context.clearRect(0, height, width, BLEED);
    }
    fill(this.pixels);
    this.flush(0, height);
  }

  /** Takes up what changed in some rows of `pixels`. */
  flush(top: number, rows: number): void {
    if (this.image) this.context.putImageData(this.image, 0, 0, 0, top, this.box.width, rows);
  }

  drawOn(context: CanvasRenderingContext2D, { x, y, width, height } = this.box): void {
    context.drawImage(this.canvas, 0, 0, this.box.width, this.box.height, x, y, width, height);
  }

  get isEmpty(): boolean {
    return this.box.width === 0 || this.box.height === 0;
  }
}
