<script lang="ts">
  import { CircleCheck, Info, TriangleAlert } from '../icons';
  import type { SpanDiagnostics } from '../engine';
  import { whole } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { span, spans }: { span: SpanDiagnostics; spans: readonly SpanDiagnostics[] } = $props();
  const editor = getEditor();
  const QUANTITIES = ['labels', 'k', 'c'] as const;
  /** What the offered remedy multiplies the sweeps by. */
  const LONGER = 4;
  /** Above this split R-hat, chains have clearly not met. */
  const UNSETTLED = 1.2;

  const failed = $derived(spans.find(({ converged }) => !converged));
  const isDrifting = $derived([span.rhat.k, span.rhat.c].some((rhat) => rhat !== null && rhat > UNSETTLED));
  const name = $derived(link.state.objects.find(({ id }) => id === span.objectId)?.name ?? '');

  function visit({ objectId, firstFrame, frameCount }: SpanDiagnostics): void {
    editor.tools.choose(objectId);
    editor.playhead.go(firstFrame + (frameCount >> 1));
  }
</script>

<div class="summary">
  <p class="row">
    <!-- A tick only where nothing on screen speaks against it. -->
    {#if span.converged && failed}
      <TriangleAlert size={16} color="var(--warning)" />
      <span class="grow">The chains agree here, but not everywhere.</span>
      <button class="button" onclick={() => visit(failed)}>Where not?</button>
    {:else if span.converged && isDrifting}
      <Info size={16} color="var(--muted)" />
      <span class="grow">The chains reach the same maps from different values of k or c.</span>
    {:else if span.converged}
      <CircleCheck size={16} color="var(--good)" />
      <span class="grow">The chains agree.</span>
    {:else}
      <TriangleAlert size={16} color="var(--warning)" />
      <span class="grow">The chains have not converged, so the intervals may be off.</span>
      <button class="button" onclick={() => editor.changeSettings({ iterations: span.iterations * LONGER })}>
        Run longer
      </button>
    {/if}
  </p>
  <table class="note numeric">
    <caption class="ellipsis">
      {name}, frames {span.firstFrame} to {span.firstFrame + span.frameCount - 1}
    </caption>
    <thead><tr><td></td><th>Maps</th><th>k</th><th>c</th></tr></thead>
    <tbody>
      <tr>
        <th data-tip="Near 1 where the chains agree">Split R-hat</th>
        {#each QUANTITIES as key (key)}<td>{span.rhat[key]?.toFixed(2) ?? '–'}</td>{/each}
      </tr>
      <tr>
        <th data-tip="How many independent draws the chains are worth">Effective draws</th>
        {#each QUANTITIES as key (key)}<td>{span.ess[key] === null ? '–' : whole(span.ess[key])}</td>{/each}
      </tr>
    </tbody>
  </table>
</div>

<style>
  .summary {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 10px;
    padding-top: 44px;
    font-size: 12px;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
    text-align: right;
  }

  th {
    font-weight: 400;
  }

  caption,
  tr > :first-child {
    text-align: left;
  }

  tr > :first-child {
    width: 40%;
  }

  td,
  caption {
    color: var(--text);
  }
</style>
