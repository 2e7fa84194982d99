import { isDeepStrictEqual } from 'node:util';
import type { View } from '../segment/settings';
import type { Content } from './content';

/** In milliseconds: changes to one control that come this close, as in a drag, are undone as one. */
const MERGE_WINDOW = 1000;

interface Step {
  readonly label: string;
  /** What taking the step leads to. */
  readonly content: Content;
}

/** `content`, looked at as `current` is: with its threshold, its level and its hidden objects. */
function withViewOf(current: Content, content: Content): Content {
  const view: View = { threshold: current.settings.threshold, level: current.settings.level };
  const objects = content.objects.map((object) => ({
    ...object,
    hidden: (current.objects.find(({ id }) => id === object.id) ?? object).hidden,
  }));
  return { ...content, objects, settings: { ...content.settings, ...view } };
}

/** Unlimited undo and redo. A change to the view alone is not a step, and outlasts undoing. */
export class History {
  private past: Step[] = [];
  private future: Step[] = [];
  private last?: { readonly control?: string; readonly time: number };

  constructor(public content: Content) {}

  get undoLabel(): string | null {
    return this.past.at(-1)?.label ?? null;
  }

  get redoLabel(): string | null {
    return this.future.at(-1)?.label ?? null;
  }

  /** `control` names what made the change, where several in quick succession should be one step. */
  commit(label: string, next: Content, control?: string): void {
    if (!isDeepStrictEqual(withViewOf(next, this.content), next)) {
      const time = Date.now();
      const merges = control && control === this.last?.control && time - this.last.time < MERGE_WINDOW;
      if (!merges) this.past.push({ label, content: this.content });
      this.future = [];
      this.last = { control, time };
    }
    this.content = next;
  }

  /** Changes every step, as when the clip's length has. */
  rewrite(change: (content: Content) => Content): void {
    const rewritten = (step: Step): Step => ({ ...step, content: change(step.content) });
    [this.past, this.future] = [this.past.map(rewritten), this.future.map(rewritten)];
    this.content = change(this.content);
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private move(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ label: step.label, content: this.content });
    this.content = withViewOf(this.content, step.content);
    this.last = undefined;
  }
}
