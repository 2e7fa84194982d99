<script lang="ts">
  import { X } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import type { FrameStatus } from '../engine';
  import { percent } from '../format';
  import { mostDoubtfulFrame, WORTH_A_LOOK } from '../review/doubt';
  import { getEditor } from '../state/editor.svelte';
  import { lengthOf } from '../state/lanes';
  import { link } from '../state/link.svelte';
  import DoubtTrack from './doubt-track.svelte';
  import Filmstrip from './filmstrip.svelte';
  import Lanes from './lanes.svelte';
  import { scrubbing } from './scrubbing';
  import { inFrames, LANE_HEIGHT, spacedOut, statusRuns } from './tracks';

  const { playhead, display, clip } = getEditor();
  const { count } = playhead;
  const { marked, result, lanes } = $derived(link.state);
  const STATUS_WORDS: Record<FrameStatus, string> = {
    none: 'no result',
    stale: 'out of date',
    fresh: 'up to date',
  };

  let width = $state(0);
  const share = (frames: number): string => inFrames(frames, count);
  const highest = $derived(result.doubt[mostDoubtfulFrame(result.doubt) ?? 0]);
  const keyed = $derived(new Set(lanes.flatMap(({ keys }) => keys.map(({ frame }) => frame))));
  // A mask that is no object's key only says "absent", which the lanes show.
  const markers = $derived(marked.filter(({ frame, hasMask }) => !hasMask || keyed.has(frame)));
  const isMarked = $derived(marked.some(({ frame }) => frame === playhead.frame));
</script>

<div class="tracks">
  <div class="head">
    <div class="labels note numeric">
      {#if playhead.anchor === null}
        <p class="ellipsis" data-tip="The frame's name">{clip.stems[playhead.frame]}</p>
      {:else}
        <p class="row selected">
          <span class="ellipsis" data-testid="selection">
            {playhead.frames.first} to {playhead.frames.last}
          </span>
          <CommandButton id="select-range" icon={X} size={13} />
        </p>
      {/if}
      <p data-tip="The share of a mask that may be wrong, for each frame's most doubtful object">
        <span class="doubt">Doubt</span>
        {highest === null ? 'none yet' : `up to ${percent(highest)}`}
      </p>
    </div>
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
      onwheel={({ deltaX, deltaY }) => playhead.step(Math.sign(deltaX + deltaY))}
      {@attach scrubbing(playhead)}
    >
      <Filmstrip {width} />
      <div class="statuses">
        {#each statusRuns(result.status) as { status, first, count } (first)}
          <span class={status} data-testid="frames-{status}" style:width={share(count)}></span>
        {/each}
      </div>
      <DoubtTrack {width} top={Math.max(WORTH_A_LOOK, highest ?? 0)} />
      {#each spacedOut(markers, count, width) as { frame, hasMask } (frame)}
        <span
          class="marker"
          class:key={hasMask}
          data-testid="marker"
          data-frame={frame}
          data-tip="Frame {frame}: {hasMask ? 'key mask' : 'marks'}"
          style:left={share(frame + 0.5)}
        ></span>
      {/each}
    </div>
  </div>
  <div style:height="{display.laneRows * LANE_HEIGHT}px"><Lanes {width} rows={display.laneRows} /></div>
  <div class="over floating" style:width="{width}px">
    {#if playhead.anchor !== null}
      <span
        class="selection"
        style:left={share(playhead.frames.first)}
        style:width={share(lengthOf(playhead.frames))}
      ></span>
    {/if}
    <span class="playhead" style:translate="{((playhead.frame + 0.5) / count) * width}px"></span>
  </div>
</div>

<style>
  .tracks {
    --label-width: 136px;
    position: relative;
    margin: 0 2px 6px 8px;
  }

  /* The margin is as wide as the lanes' scroll bar. */
  .head {
    display: flex;
    margin: 0 10px 2px 0;
  }

  .labels {
    display: grid;
    grid-template: 46px 24px / minmax(0, 1fr);
    align-items: center;
    width: var(--label-width);
    padding: 0 6px;
  }

  .doubt {
    color: var(--warning);
  }

  .selected {
    gap: 2px;
    color: var(--accent);
  }

  .selected :global(button) {
    width: 20px;
    height: 20px;
  }

  .timeline {
    position: relative;
    border-radius: 4px;
    outline-offset: 2px;
    cursor: ew-resize;
    touch-action: none;
  }

  .over {
    position: absolute;
    inset: 0 auto 0 var(--label-width);
  }

  .selection {
    position: absolute;
    height: 100%;
    border-inline: 1px solid var(--accent);
    background: #6ea8fe33;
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
