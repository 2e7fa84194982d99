<!-- One object along the timeline: where it exists and is found, its doubt, and what the user said of it. -->
<script lang="ts">
  import { Lock } from '../icons';
  import type { FrameSpan, Lane, LaneResult } from '../engine';
  import { doubtAt, lengthOf, reachesIn, sourceInWords, spanInWords } from '../state/lanes';
  import { doubtLines, inFrames, spacedOut, visibleSpans } from './tracks';

  interface Props {
    lane: Lane;
    result?: LaneResult;
    colour: string;
    count: number;
    /** In pixels. */
    width: number;
  }

  const { lane, result, colour, count, width }: Props = $props();
  const KEY_WORDS = {
    mask: 'a whole mask',
    box: 'a box',
    paint: 'clicks or strokes',
    held: 'an edit for this frame only',
  };
  /** The doubt that fills a lane. All lanes share it, so that they can be compared. */
  const FULL_DOUBT = 0.6;
  /** Shares of a lane's height. The doubt has a dark ground of its own, as amber is lost on some colours. */
  const [STRIPE, DOUBT_ROOM] = [0.2, 0.72];
  /** In pixels: the least room for the padlock. */
  const PADLOCK_ROOM = 26;

  const doubt = $derived(
    Array.from({ length: count }, (_, frame) => (result ? doubtAt(result, frame) : null)),
  );
  const lines = $derived(doubtLines(doubt, width, FULL_DOUBT));
  const span = $derived(lane.span ?? { first: 0, last: count - 1 });
  const place = (frames: FrameSpan): string =>
    `left: ${inFrames(frames.first, count)}; width: ${inFrames(lengthOf(frames), count)}`;
  const dataOf = (kind: string, { first, last }: FrameSpan): Record<string, string> => ({
    'data-testid': kind,
    'data-frames': `${first}-${last}`,
  });
</script>

<div class="lane" style:color={colour}>
  <span class="span" class:bounded={lane.span} style={place(span)} {...dataOf('span', span)}></span>
  <svg viewBox="0 0 {count} 1" preserveAspectRatio="none" aria-hidden="true">
    {#each lines as line (line[0][0])}
      {@const [from, to] = [line[0][0], line.at(-1)![0]]}
      <rect class="ground" x={from} width={to - from} height="1" />
      <rect x={from} width={to - from} height={STRIPE} {...dataOf('found', { first: from, last: to - 1 })} />
      <polygon
        points="{from},1 {line.map(([x, height]) => `${x},${1 - height * DOUBT_ROOM}`).join(' ')} {to},1"
      />
    {/each}
  </svg>
  {#each result ? visibleSpans(reachesIn(result), count, width) : [] as frames (frames.first)}
    <span class="reach" style={place(frames)} {...dataOf('reach', frames)}></span>
  {/each}
  {#each visibleSpans(lane.absent, count, width) as frames (frames.first)}
    <span
      class="absent"
      style={place(frames)}
      data-tip="Absent on {spanInWords(frames)}"
      {...dataOf('absent', frames)}
    ></span>
  {/each}
  {#each visibleSpans(lane.locks, count, width) as frames (frames.first)}
    <span
      class="lock"
      style={place(frames)}
      data-tip="Locked on {spanInWords(frames)}"
      {...dataOf('lock', frames)}
    >
      {#if (lengthOf(frames) * width) / count >= PADLOCK_ROOM}<Lock size={10} />{/if}
    </span>
  {/each}
  {#each spacedOut(lane.keys, count, width) as { frame, kind } (frame)}
    <span
      class={['key', { starts: result?.sources[frame] === 'key', held: kind === 'held' }]}
      data-testid="key"
      data-kind={kind}
      data-frame={frame}
      data-tip="Frame {frame}: {KEY_WORDS[kind]}. {sourceInWords(result, frame)}"
      style:left={inFrames(frame + 0.5, count)}
    ></span>
  {/each}
</div>

<style>
  .lane {
    position: relative;
    height: 100%;
  }

  span,
  svg {
    position: absolute;
    top: 3px;
    height: calc(100% - 6px);
  }

  svg {
    width: 100%;
  }

  .span {
    background: linear-gradient(currentColor, currentColor) center / 100% 1px no-repeat;
    opacity: 0.7;
  }

  .bounded {
    border-inline: 2px solid;
    opacity: 1;
  }

  rect {
    fill: currentColor;
  }

  .ground {
    fill: var(--stage);
  }

  polygon {
    fill: var(--warning);
  }

  .absent {
    min-width: 2px;
    background: repeating-linear-gradient(135deg, var(--muted) 0 1px, var(--stage) 1px 5px);
  }

  .lock {
    display: flex;
    align-items: center;
    justify-content: center;
    min-width: 2px;
    overflow: hidden;
    border-radius: 2px;
    background: currentColor;
  }

  .lock :global(svg) {
    color: var(--stage);
    stroke-width: 3;
  }

  .key {
    top: 50%;
    width: 11px;
    height: 11px;
    border: 1.5px solid var(--stage);
    border-radius: 50%;
    background: var(--text);
    translate: -50% -50%;
    cursor: pointer;
  }

  .held {
    border-color: var(--text);
    background: var(--stage);
  }

  .starts {
    border-radius: 2px;
    background: var(--good);
    rotate: 45deg;
  }

  .reach {
    background: linear-gradient(var(--text), var(--text)) center / 100% 2px no-repeat;
  }
</style>
