// Frames of generated scenes, which the proposer sees beside the photographs.
import type { Lesson } from './record';

export async function sampleStill({ scene, dice, shard, kind }: Lesson): Promise<number[]> {
  const { frame, ids } = scene.render(dice.below(scene.count));
  const tensorOf = (bytes: ArrayLike<number>, channels: number): { dims: number[]; data: Float32Array } => ({
    dims: [scene.height, scene.width, channels],
    data: new Float32Array(bytes).map((level) => level - 128),
  });
  if (ids.includes(1))
    shard?.add({ picture: tensorOf(frame.data, frame.channels), ids: tensorOf(ids, 1) }, () => 1, { kind });
  return [];
}
