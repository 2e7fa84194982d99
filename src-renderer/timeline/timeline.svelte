<script lang="ts">
  import type { FrameStatus } from '../engine';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import DoubtTrack from './doubt-track.svelte';
  import Filmstrip from './filmstrip.svelte';
  import { doubtRange, spacedOut, statusRuns } from './tracks';

  const { playhead } = getEditor();
  const { count } = playhead;
  const { marked, result } = $derived(link.state);
  const STATUS_WORDS: Record<FrameStatus, string> = {
    none: 'no result',
    stale: 'out of date',
    fresh: 'up to date',
  };
  /** In pixels: the least room for a marker. */
  const MARKER_PITCH = 5;

  let width = $state(0);
  const share = (frames: number): string => `${(100 * frames) / count}%`;
  const range = $derived(doubtRange(result.doubt));
  const isMarked = $derived(marked.some(({ frame }) => frame === playhead.frame));

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left } = event.currentTarget.getBoundingClientRect();
    playhead.go(Math.floor(((event.clientX - left) / width) * count));
  }

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { frame } = (event.target as HTMLElement).dataset;
    event.currentTarget.setPointerCapture(event.pointerId);
    // A marker leads to its own frame, though many may lie under it.
    if (frame) playhead.go(Number(frame));
    else scrub(event);
  }
</script>

<div class="row tracks">
  <p class="note numeric">
    Doubt <span>{range ? `${range.low.toFixed(2)}–${range.high.toFixed(2)}` : 'none yet'}</span>
  </p>
  <div
    class="timeline grow"
    role="slider"
    tabindex="0"
    aria-label="Timeline"
    aria-valuemin={0}
    aria-valuemax={count - 1}
    aria-valuenow={playhead.frame}
    aria-valuetext="Frame {playhead.frame}, {isMarked ? 'marked, ' : ''}{STATUS_WORDS[
      result.status[playhead.frame]
    ]}"
    bind:clientWidth={width}
    onpointerdown={press}
    onpointermove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && scrub(event)}
    onwheel={({ deltaX, deltaY }) => playhead.step(Math.sign(deltaX + deltaY))}
  >
    <Filmstrip {width} />
    <div class="statuses">
      {#each statusRuns(result.status) as { status, first, count } (first)}
        <span class={status} data-testid="frames-{status}" style:width={share(count)}></span>
      {/each}
    </div>
    <DoubtTrack {width} />
    {#each spacedOut(marked, count, width / MARKER_PITCH) as { frame, hasMask } (frame)}
      <span
        class="marker"
        class:key={hasMask}
        data-testid="marker"
        data-frame={frame}
        data-tip="Frame {frame}: {hasMask ? 'key mask' : 'strokes'}"
        style:left={share(frame + 0.5)}
      ></span>
    {/each}
    <span class="playhead" style:translate="{((playhead.frame + 0.5) / count) * width}px"></span>
  </div>
</div>

<style>
  .tracks {
    align-items: end;
    margin: 0 12px 8px;
  }

  p {
    display: grid;
    width: 58px;
    color: var(--warning);
    font-size: 11px;
    line-height: 14px;
  }

  p span {
    color: var(--muted);
  }

  .timeline {
    position: relative;
    border-radius: 4px;
    outline-offset: 2px;
    cursor: ew-resize;
    touch-action: none;
  }

  .statuses {
    display: flex;
    height: 4px;
    margin-top: 2px;
    background: var(--hover);
  }

  .fresh {
    background: var(--accent);
  }

  .stale {
    background: repeating-linear-gradient(90deg, var(--muted) 0 3px, transparent 3px 6px);
  }

  .marker {
    position: absolute;
    top: 37px;
    width: 14px;
    height: 14px;
    margin-left: -7px;
    border: 2px solid var(--surface);
    border-radius: 50%;
    background: var(--text);
    cursor: pointer;
  }

  .key {
    border-radius: 3px;
    background: var(--good);
    rotate: 45deg;
  }

  .playhead {
    position: absolute;
    inset: -3px auto -2px -1px;
    width: 2px;
    border-radius: 1px;
    background: #fff;
    box-shadow: 0 0 0 1px #0008;
    pointer-events: none;
    will-change: translate;
  }

  .playhead::before {
    position: absolute;
    left: -5px;
    border: 6px solid transparent;
    border-top-color: #fff;
    content: '';
  }
</style>
