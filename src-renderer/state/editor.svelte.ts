import { createContext, untrack } from 'svelte';
import { boxOfFrame, type Box, type ClipInfo, type Level, type SettingsChange } from '../engine';
import { Culture } from '../lineage/culture.svelte';
import { InkLayer, objectOf, type WetPaint } from '../picture/ink.svelte';
import { Layers } from '../picture/layers.svelte';
import { Review } from '../review/review.svelte';
import { Crosshair } from '../stage/crosshair.svelte';
import { Gestures } from '../stage/gestures.svelte';
import { Viewport } from '../stage/viewport.svelte';
import { ClickChoices } from './click-choices.svelte';
import { Display } from './display.svelte';
import { InputQueue } from './input-queue';
import { link } from './link.svelte';
import { attempt, attemptInEditor, notices, withdrawRefusal } from './notices.svelte';
import { Playhead } from './playhead.svelte';
import { resume } from './resume.svelte';
import { Scene } from './scene.svelte';
import { Tools } from './tools.svelte';

/** In milliseconds: how long the playhead rests before the session hears of it. */
const FOCUS_DELAY = 100;

/** Everything that the interface holds about one open clip. Make it while a component starts: it ends with it. */
export class Editor {
  readonly display = new Display();
  readonly culture = new Culture();
  readonly input = new InputQueue();
  readonly playhead: Playhead;
  readonly scene: Scene;
  readonly layers: Layers;
  readonly ink: InkLayer;
  readonly tools: Tools;
  readonly viewport: Viewport;
  readonly gestures: Gestures;
  readonly crosshair = new Crosshair(this);
  readonly review: Review;
  readonly choices: ClickChoices;

  constructor(readonly clip: ClipInfo) {
    const frameBox = boxOfFrame(clip);
    this.playhead = new Playhead(clip, () => this.scene.frame);
    this.scene = new Scene(this.playhead, this.display, () => this.viewport.camera.scale);
    this.tools = new Tools(clip, this.culture);
    this.layers = new Layers(this.scene, this.display, this.tools, this.culture, frameBox);
    this.ink = new InkLayer(this.scene, this.layers, frameBox);
    this.viewport = new Viewport(clip);
    this.gestures = new Gestures(this);
    this.review = new Review(this.playhead, this.tools);
    this.choices = new ClickChoices(this.scene, this.tools);
    resume(clip, this.playhead, this.tools);
    // A refusal is about this frame and this object, or about a result that was not there yet.
    const chosenId = $derived(this.tools.object?.id);
    $effect(() => {
      void [this.playhead.frame, chosenId];
      untrack(withdrawRefusal);
    });
    const isComplete = $derived(link.state.result.complete);
    $effect(() => {
      if (isComplete) untrack(() => withdrawRefusal({ onceRead: true }));
    });
    $effect(() => {
      const { frame } = this.playhead;
      // The session starts to get ready for marks, which must not hold up the first picture.
      if (!this.scene.hasBegun) return;
      // Only a hint, so a failure is not worth a message.
      const timer = setTimeout(() => link.session.setFocus(frame).catch(() => {}), FOCUS_DELAY);
      return () => clearTimeout(timer);
    });
  }

  /** Shows paint at once. */
  startPaint(paint: WetPaint): void {
    this.ink.add(paint);
    this.reveal(objectOf(paint.effect));
  }

  /** Lets the engine get ready for a mark while the button is down. */
  press({ frame, shape, effect }: WetPaint): void {
    const isClick = this.tools.tool === 'select' && (effect.kind === 'paint' || effect.kind === 'exclude');
    const id = isClick && objectOf(effect);
    link.session.press(frame, id ? { shape, id, excludes: effect.kind === 'exclude' } : null).catch(() => {});
  }

  async commitPaint(paint: WetPaint): Promise<void> {
    const { frame, shape, effect } = paint;
    await this.mark(frame, () => {
      if (effect.kind === 'paint') return link.session.paint(frame, shape, effect.ink);
      if (effect.kind === 'exclude') return link.session.exclude(frame, shape, effect.id);
      return link.session.editMask(frame, shape, effect.id, effect.kind, { held: this.tools.isHeld });
    });
    this.ink.remove(paint);
  }

  commitBox(frame: number, id: number, box: Box): Promise<void> {
    this.reveal(id);
    return this.mark(frame, () => link.session.setBox(frame, id, box));
  }

  chooseLevel(level: Level): Promise<void> {
    const [{ frame }, { id }] = [this.scene, this.tools.object!];
    this.choices.anticipate(level);
    return this.mark(frame, () => link.session.setLevel(frame, id, level));
  }

  /** Undoes or redoes, and goes to the frame that changed. */
  async travel(direction: 'undo' | 'redo'): Promise<void> {
    const frame = await link.session[direction]();
    if (frame !== null) this.playhead.go(frame);
  }

  addObject(): Promise<void> {
    return this.input.hold(async () => {
      this.tools.choose(await link.session.addObject());
      this.tools.query = '';
      this.tools.use('select');
    });
  }

  /** Chooses the object with this id. The id just past the last makes a new one. */
  async chooseObject(id: number): Promise<void> {
    const { objects } = link.state;
    if (objects.some((object) => object.id === id)) this.tools.choose(id);
    else if (id === objects.length + 1) await this.addObject();
    else notices.tell(`There is no object ${id}.`);
  }

  /** The nearest marked frame before or after the playhead. */
  markedNeighbour(direction: 1 | -1): number | undefined {
    const frames = link.state.marked.map(({ frame }) => frame);
    const { frame } = this.playhead;
    return direction > 0 ? frames.find((other) => other > frame) : frames.findLast((other) => other < frame);
  }

  changeSettings(change: SettingsChange): Promise<void> {
    return attempt(() => link.session.updateSettings(change));
  }

  /** Makes visible whatever must be, for the user to see a new mark. */
  private reveal(id: number | null): void {
    this.display.showStrokes = true;
    const isHidden = link.state.objects.some((object) => object.hidden && object.id === id);
    if (isHidden) void attempt(() => link.session.updateObject(id!, { hidden: false }));
  }

  /** Resolves once the mark is on screen. Select and editing by hand show its mask even while Live is off. */
  private async mark(frame: number, send: () => Promise<void>): Promise<void> {
    // Only the session knows whether Live is on by now. If it is, the preview does nothing.
    const needsPreview = this.tools.tool === 'select' || this.tools.byHand;
    await attemptInEditor(async () => {
      await send();
      if (needsPreview) await link.session.preview(frame);
    });
    await this.scene.caughtUp(frame);
  }
}

export const [getEditor, setEditor] = createContext<Editor>();
