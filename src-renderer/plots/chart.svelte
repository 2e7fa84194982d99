<!-- Lines over a shared whole-numbered x axis, each perhaps with a band around it. -->
<script lang="ts" module>
  type Values = (number | null)[];

  export interface Line {
    readonly colour: string;
    readonly values: Values;
    readonly band?: { readonly lower: Values; readonly upper: Values };
  }
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import uPlot from 'uplot';
  import 'uplot/dist/uPlot.min.css';

  interface Props {
    label: string;
    x: number[];
    lines: readonly Line[];
    /** The x to mark, and what a click on an x does. */
    marker?: number;
    onpick?: (x: number) => void;
  }

  const { label, x, lines, marker, onpick }: Props = $props();
  const AXIS: uPlot.Axis = {
    stroke: '#a0a6b1',
    font: '11px "Inter Variable", sans-serif',
    grid: { stroke: '#2a2d34', width: 1 },
    ticks: { show: false },
    gap: 4,
  };
  const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
  const brief = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

  let width = $state(0);
  let height = $state(0);
  let plot = $state.raw<uPlot>();
  let markerLeft = $state<(x: number) => number>();
  // Only other lines need another plot; other values go into the one there is.
  const styles = $derived(JSON.stringify(lines.map(({ colour, band }) => [colour, Boolean(band)])));

  function create(target: HTMLElement): () => void {
    const series: uPlot.Series[] = [{}];
    const bands: uPlot.Band[] = [];
    for (const [colour, hasBand] of JSON.parse(styles) as [string, boolean][]) {
      series.push({ stroke: colour, width: 1.5, points: { show: (self) => self.data[0].length === 1 } });
      if (!hasBand) continue;
      bands.push({ series: [series.length + 1, series.length], fill: `${colour}40` });
      series.push({ points: { show: false } }, { points: { show: false } });
    }
    const options: uPlot.Options = {
      ...untrack(() => ({ width, height })),
      series,
      bands,
      padding: [6, 12, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false } },
      axes: [
        { ...AXIS, size: 20, incrs: WHOLE_STEPS },
        { ...AXIS, size: 48, space: 26, values: (_, ticks) => ticks.map((tick) => brief.format(tick)) },
      ],
      hooks: { draw: [(self) => (markerLeft = (at) => self.valToPos(at, 'x', true) / uPlot.pxRatio)] },
    };
    const made = new uPlot(options, [[]], target);
    made.over.onclick = ({ offsetX }) => onpick?.(made.posToVal(offsetX, 'x'));
    plot = made;
    return () => made.destroy();
  }

  $effect(() => plot?.setSize({ width, height }));
  $effect(() =>
    plot?.setData([
      x,
      ...lines.flatMap(({ values, band }) => (band ? [values, band.lower, band.upper] : [values])),
    ]),
  );
</script>

<div
  class="chart"
  class:picks={onpick}
  role="img"
  aria-label={label}
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  <div {@attach create}></div>
  {#if marker !== undefined && markerLeft}<span style:translate="{markerLeft(marker)}px"></span>{/if}
</div>

<style>
  .chart {
    position: relative;
    overflow: hidden;
  }

  .picks {
    cursor: pointer;
  }

  span {
    position: absolute;
    inset: 6px auto 20px 0;
    width: 1px;
    background: #fffb;
    pointer-events: none;
  }
</style>
