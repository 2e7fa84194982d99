<script lang="ts">
  import { percent, whole } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { followFrames } from '../state/follow-frames.svelte';
  import { link } from '../state/link.svelte';
  import Chart from './chart.svelte';
  import PathPlot from './path-plot.svelte';

  const { playhead, layers, tools, culture } = getEditor();
  const measurements = followFrames(playhead.count, (first, count) =>
    link.session.measurements(first, count),
  );
  const frames = Array.from({ length: playhead.count }, (_, frame) => frame);

  const tracks = $derived(
    layers.shownObjects
      // A culture has too many for one chart.
      .filter(({ id }) => !culture.lineage || id === tools.object?.id)
      .map((object) => ({
        object,
        rows: measurements.rows.map((row) => row?.find(({ id }) => id === object.id)),
      }))
      .filter(({ rows }) => rows.some(Boolean)),
  );
  const lines = $derived(
    tracks.map(({ object, rows }) => {
      const column = (name: 'area' | 'areaLower' | 'areaUpper'): (number | null)[] =>
        rows.map((row) => row?.[name] ?? null);
      return {
        colour: object.color,
        values: column('area'),
        band: { lower: column('areaLower'), upper: column('areaUpper') },
      };
    }),
  );
  const paths = $derived(
    tracks.map(({ object, rows }) => ({
      colour: object.color,
      points: rows.map((row) => row?.centroid ?? null),
    })),
  );
  const isFilling = $derived(
    link.state.result.status.some((status, frame) => status !== 'none' && !measurements.rows[frame]),
  );
  const now = $derived(tracks.find(({ object }) => object.id === tools.object?.id)?.rows[playhead.frame]);
</script>

{#if tracks.length === 0}
  <p class="empty">
    {isFilling ? 'Measuring…' : 'The path and the area of each object appear here once there is a result.'}
  </p>
{:else}
  <div>
    <figure>
      <figcaption class="row">
        <h3>Path</h3>
        {#if now?.centroid}<span class="note numeric">
            x {whole(now.centroid.x)}, y {whole(now.centroid.y)}
          </span>{/if}
      </figcaption>
      <PathPlot {paths} />
    </figure>
    <figure>
      <figcaption class="row">
        <h3>Area by frame</h3>
        {#if now}
          <span class="note numeric" data-testid="area">
            {whole(now.area)} px, {percent(link.state.settings.level)} band {whole(now.areaLower)} to {whole(
              now.areaUpper,
            )}
          </span>
        {/if}
        {#if isFilling}<span class="note">measuring…</span>{/if}
      </figcaption>
      <Chart
        label="Area of each object by frame, with the range that it may lie in"
        x={frames}
        {lines}
        marker={playhead.frame}
        onpick={(frame) => playhead.go(frame)}
      />
    </figure>
  </div>
{/if}

<style>
  div {
    display: grid;
    grid-template: 100% / minmax(0, 2fr) minmax(0, 5fr);
    gap: 20px;
    height: 100%;
  }
</style>
