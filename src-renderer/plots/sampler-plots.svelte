<script lang="ts">
  import { schemeTableau10 } from 'd3-scale-chromatic';
  import type { SpanDiagnostics } from '../engine';
  import { whole } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import Chart, { type Line } from './chart.svelte';
  import Convergence from './convergence.svelte';

  const { playhead, tools } = getEditor();
  let spans = $state.raw<readonly SpanDiagnostics[]>([]);

  const isComplete = $derived(link.state.result.complete);
  const hasChains = $derived(link.state.result.converged !== null);
  // A run that comes wholly from the cache is never seen to be incomplete, but it does renew the frames.
  const revision = $derived(isComplete ? link.state.result.revisions[0] : null);
  $effect(() => {
    void [revision, hasChains];
    void attempt(async () => (spans = await link.session.diagnostics()));
  });

  const span = $derived.by(() => {
    const here = spans.filter(
      ({ firstFrame, frameCount, iterations }) =>
        iterations > 0 && playhead.frame >= firstFrame && playhead.frame < firstFrame + frameCount,
    );
    const chosen = here.filter(({ objectId }) => objectId === tools.object?.id);
    // Spans overlap, and one that failed matters more.
    return (
      chosen.find(({ converged }) => !converged) ??
      chosen.at(0) ??
      here.at(0) ??
      spans.find(({ iterations }) => iterations) ??
      spans.at(0)
    );
  });

  function sweepsOf({ traces, iterations }: SpanDiagnostics): number[] {
    const { length } = traces[0].k;
    return Array.from({ length }, (_, index) => 1 + (index * (iterations - 1)) / Math.max(1, length - 1));
  }

  const linesOf = ({ traces }: SpanDiagnostics, name: 'k' | 'c'): Line[] =>
    traces.map((trace, chain) => ({
      colour: schemeTableau10[chain % schemeTableau10.length],
      values: trace[name].map((value) => (name === 'c' ? Math.log10(value) : value)),
    }));
</script>

{#if span?.iterations === 0}
  <p class="empty">
    Without a correction there is nothing to sample: the intervals come straight from the prior.
  </p>
{:else if span}
  <div>
    <figure>
      <figcaption class="row">
        <h3>Detail used, k</h3>
        <span class="note">of {whole(span.maxModes)}, by sweep</span>
      </figcaption>
      <Chart
        label="k by sweep, for each chain"
        x={sweepsOf(span)}
        lines={linesOf(span, 'k')}
        marker={span.burnIn}
      />
    </figure>
    <figure>
      <figcaption class="row">
        <h3>Scale, log₁₀ c</h3>
        <span class="note">burn-in ends at the line</span>
      </figcaption>
      <Chart
        label="c by sweep, for each chain"
        x={sweepsOf(span)}
        lines={linesOf(span, 'c')}
        marker={span.burnIn}
      />
    </figure>
    <Convergence {span} {spans} />
  </div>
{:else}
  <p class="empty">The sampler's chains appear here once it has finished a run.</p>
{/if}

<style>
  div {
    display: grid;
    grid-template: 100% / minmax(0, 1fr) minmax(0, 1fr) clamp(240px, 36%, 360px);
    gap: 14px;
    height: 100%;
  }
</style>
