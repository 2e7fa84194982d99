import type { Choices, Level } from '../engine';
import { link } from './link.svelte';
import type { Scene } from './scene.svelte';
import type { Tools } from './tools.svelte';

/** What else the chosen object's one click could mean, while that click's frame is on screen. */
export class ClickChoices {
  private answer = $state.raw<{ readonly about: string; readonly choices: Choices | null } | null>(null);

  /** Names the object and the frame, if its only marks are paint there. */
  private readonly subject = $derived.by(() => {
    const { id, keys = [] } = this.tools.lane ?? {};
    const isOnly = keys.length === 1 && keys[0].kind === 'paint' && keys[0].frame === this.scene.frame;
    return isOnly ? `${id} ${this.scene.frame}` : null;
  });

  /** The last answer stands while the next is made, so the control stays put as one steps through it. */
  readonly offer = $derived.by(() => (this.answer?.about === this.subject ? this.answer.choices : null));

  /** Changes with the frame's marks. The other masks are not made until the click's own is on screen. */
  private readonly question = $derived.by(() => {
    const { frame, status, isLoading } = this.scene;
    const marked = link.state.marked.find((entry) => entry.frame === frame);
    const isShown = link.state.result.status[frame] === 'fresh' && status === 'fresh' && !isLoading;
    return this.subject && isShown ? `${this.subject} ${marked?.revision}` : null;
  });

  constructor(
    private readonly scene: Scene,
    private readonly tools: Tools,
  ) {
    $effect(() => {
      const { question, subject: about } = this;
      if (!about) this.answer = null;
      if (!about || !question) return;
      const [id, frame] = about.split(' ').map(Number);
      let isCurrent = true;
      // Whatever fails here fails in the run too, which reports it.
      link.session.choices(frame, id).then(
        (choices) => isCurrent && (this.answer = { about, choices }),
        () => {},
      );
      return () => (isCurrent = false);
    });
  }

  get isAmbiguous(): boolean {
    return (this.offer?.levels.length ?? 0) > 1;
  }

  /** The level after the chosen one, or the first after the last. */
  get next(): Level {
    const { levels, level } = this.offer!;
    return levels[(levels.indexOf(level) + 1) % levels.length];
  }

  /** Shows a level as chosen at once, so that a quick second press steps on from it. */
  anticipate(level: Level): void {
    if (this.offer)
      this.answer = { about: this.subject!, choices: { ...this.offer, level, hasFailed: false } };
  }
}
