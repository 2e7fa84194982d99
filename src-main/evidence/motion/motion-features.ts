import { addScaled, quantize } from '../image/filters';
import { cameraFlow } from './camera';
import type { Flow } from './flow';

/** Byte levels for a cell of motion. */
const GAIN = 8;

/** The two components of a flow, less the camera's as fitted to the background cells. */
export function ownMotion(flow: Flow, background: Int32Array): Float32Array[] {
  const camera = cameraFlow(flow, background);
  return [addScaled(flow.u, camera.u, -1), addScaled(flow.v, camera.v, -1)];
}

/** Features of motion against the background: its components and its speed. */
export function motionFeatures([u, v]: readonly Float32Array[]): Uint8Array[] {
  const speed = new Float32Array(u.length);
  for (let i = 0; i < u.length; i++) speed[i] = Math.sqrt(Math.sqrt(u[i] * u[i] + v[i] * v[i]));
  return [quantize(u, GAIN, 128), quantize(v, GAIN, 128), quantize(speed, 5 * GAIN)];
}
