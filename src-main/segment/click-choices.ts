import { choicesOf } from '../evidence/keys/choices';
import { gesturesOf, isClick } from '../evidence/keys/key-mask';
import { marksOfObject, type Choices, type ClipMarks } from '../marks/marks';
import { keyFrameAt, marksAt } from './tracked/key-masks';
import type { Resources } from './resources';

/** What an object's click could mean. Null unless one click on this frame is all that marks the object. */
export async function clickChoices(
  resources: Resources,
  marks: ClipMarks,
  frame: number,
  id: number,
): Promise<Choices | null> {
  const object = marksOfObject(marks, id);
  const { prompts, locks } = object;
  const prompt = prompts.get(frame);
  if (!prompt?.paint || prompts.size > 1 || locks.has(frame) || prompt.box || prompt.mask) return null;
  const own = gesturesOf(prompt, []);
  if (own.length > 1 || !isClick(own[0], resources.footage.size)) return null;
  const { others, rivals } = marksAt(marks, object, frame, true);
  return choicesOf(await keyFrameAt(resources, frame), gesturesOf(prompt, others), {
    level: prompt.level,
    rivals,
  });
}
