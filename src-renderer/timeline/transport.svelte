<script lang="ts">
  import {
    ChartLine,
    Check,
    ChevronFirst,
    ChevronLast,
    ChevronLeft,
    ChevronRight,
    ListChecks,
    LocateFixed,
    Pause,
    Play,
    TriangleAlert,
  } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import TrackButtons from './track-buttons.svelte';

  const { playhead, display, review } = getEditor();

  function typed(input: HTMLInputElement): void {
    if (Number.isFinite(input.valueAsNumber)) playhead.go(input.valueAsNumber);
    input.value = String(playhead.frame);
  }
</script>

<div class="row bar">
  <div class="row buttons">
    <CommandButton id="previous-marked" icon={ChevronFirst} />
    <CommandButton id="previous" icon={ChevronLeft} />
    <CommandButton
      id="play"
      icon={playhead.playing ? Pause : Play}
      label={playhead.playing ? 'Pause' : 'Play'}
      size={18}
    />
    <CommandButton id="next" icon={ChevronRight} />
    <CommandButton id="next-marked" icon={ChevronLast} />
  </div>
  <input
    class="field"
    type="number"
    aria-label="Frame"
    min="0"
    max={playhead.count - 1}
    style:width="calc({Math.max(3, String(playhead.count).length)}ch + 22px)"
    value={playhead.frame}
    onchange={({ currentTarget }) => typed(currentTarget)}
    onkeydown={({ key, currentTarget }) => (key === 'Enter' || key === 'Escape') && currentTarget.blur()}
  />
  <span class="muted numeric">/ {playhead.count - 1}</span>
  <span class="divider"></span>
  <TrackButtons />
  <span class="grow"></span>
  {#if link.state.result.complete && link.state.result.converged === false}
    <button
      class="button quiet warning"
      data-tip="The chains disagree, so the intervals may be off. Click for more."
      onclick={() => (display.plots = 'sampler')}
    >
      <TriangleAlert size={15} /> Not converged
    </button>
  {/if}
  <CommandButton
    id="go-to-doubt"
    icon={LocateFixed}
    size={15}
    look="quiet"
    text="Most doubtful"
    tip="Go to the top of the doubt curve"
  />
  <div class="row review numeric">
    <CommandButton
      id="next-check"
      icon={ListChecks}
      size={15}
      look="quiet"
      text="{review.stops.length} to check"
    />
    <CommandButton
      id="looks-right"
      icon={Check}
      size={15}
      look="quiet"
      tip="Takes this frame off the list, until its result really changes"
    />
  </div>
  <CommandButton id="plots" icon={ChartLine} size={15} look="quiet" pressed={display.plots !== null} />
</div>

<style>
  .bar {
    height: 38px;
    padding: 0 8px;
  }

  .buttons,
  .review {
    gap: 0;
  }

  .field {
    flex: none;
    height: 26px;
    text-align: right;
  }

  .warning {
    color: var(--warning);
  }

  /* A narrow window keeps only the icons of the commands, but for those of the review. */
  @media (max-width: 1270px) {
    .bar :global(.button[data-keys]) {
      gap: 0;
      font-size: 0;
    }

    .bar .review :global(.button[data-keys]) {
      gap: 7px;
      font-size: inherit;
    }
  }
</style>
