import type { Flow } from './flow';
import { fitFlow } from './robust-fit';

/** The flow of the background: a robust quadratic fit to the flow at the given cells, carried to every cell. */
export function cameraFlow(flow: Flow, background: Int32Array): Flow {
  const { width, height } = flow.region;
  const [a, b] = fitFlow(flow, background, (x, y) => [1, x, y, x * x, x * y, y * y]);
  const evaluate = (c: number[]): Float32Array => {
    const plane = new Float32Array(width * height);
    for (let row = 0; row < height; row++) {
      const y = row / height - 0.5;
      const constant = c[0] + y * (c[2] + y * c[5]);
      const slope = c[1] + y * c[4];
      for (let column = 0; column < width; column++) {
        const x = column / width - 0.5;
        plane[row * width + column] = constant + x * (slope + x * c[3]);
      }
    }
    return plane;
  };
  return { region: flow.region, u: evaluate(a), v: evaluate(b) };
}
