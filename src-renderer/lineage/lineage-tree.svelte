<!-- Who descends from whom, along the frames. Only the rows in view exist. A click chooses a track and goes to that frame. -->
<script lang="ts">
  import { counted } from '../format';
  import { clamp } from '../geometry';
  import { getEditor } from '../state/editor.svelte';
  import { spanInWords } from '../state/lanes';
  import { link } from '../state/link.svelte';
  import { treeOf, type Branch } from './tree';

  const { culture, tools, playhead } = getEditor();
  /** In pixels: a row, and the room at the right for a track's number. */
  const [ROW, LABEL] = [11, 44];

  let [width, height, scrolled] = $state([0, 0, 0]);
  const { branches, rows } = $derived(treeOf(culture.shown));
  const objects = $derived(new Map(link.state.objects.map((object) => [object.id, object])));
  const mothers = $derived(new Set(culture.shown.map(({ parent }) => parent).filter(Boolean)));
  const pitch = $derived(Math.max(1, width - LABEL) / playhead.count);
  const xOf = (frame: number): number => (frame + 0.5) * pitch;
  const yOf = (row: number): number => (row + 1) * ROW;
  const inView = $derived(
    branches.filter(({ row, mother }) => {
      const ends = [yOf(row), yOf(mother?.row ?? row)];
      return Math.max(...ends) > scrolled - ROW && Math.min(...ends) < scrolled + height + ROW;
    }),
  );
  const chosenRow = $derived(branches.find(({ track }) => track.id === tools.object?.id)?.row);

  function reveal(pane: HTMLElement): void {
    if (chosenRow !== undefined)
      pane.scrollTop = clamp(pane.scrollTop, yOf(chosenRow) + 2 * ROW - height, yOf(chosenRow) - 2 * ROW);
  }

  function visit({ track }: Branch, frame: number): void {
    tools.choose(track.id);
    playhead.go(clamp(frame, track.first, track.last));
  }
</script>

{#if !culture.lineage}
  <p class="empty">Tick “Find all” or “Objects divide” under Culture, and the lineage appears here.</p>
{:else}
  <figure>
    <figcaption class="row">
      <h3>Lineage</h3>
      <span class="note numeric" data-testid="lineage-summary">
        {counted(culture.shown.length, 'track')}, {counted(mothers.size, 'division')}
      </span>
    </figcaption>
    <div
      bind:clientWidth={width}
      bind:clientHeight={height}
      onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
      {@attach reveal}
    >
      <svg {width} height={yOf(rows)} role="group" aria-label="Lineage tree">
        {#each inView as branch (branch.track.id)}
          {@const { track, row, mother } = branch}
          {@const { name, color } = objects.get(track.id) ?? { name: '', color: 'gray' }}
          {@const [from, to, y] = [xOf(track.first) - pitch / 2, xOf(track.last) + pitch / 2, yOf(row)]}
          {#if mother}<path d="M{xOf(mother.last) + pitch / 2},{yOf(mother.row)} V{y} H{from}" />{/if}
          <g
            role="button"
            tabindex={track.id === tools.object?.id ? 0 : -1}
            aria-label="{name}, {spanInWords(track)}"
            aria-current={track.id === tools.object?.id}
            data-track={track.id}
            style:color
            onclick={({ clientX, currentTarget }) =>
              visit(
                branch,
                Math.floor((clientX - currentTarget.ownerSVGElement!.getBoundingClientRect().left) / pitch),
              )}
            onkeydown={({ key }) => key === 'Enter' && visit(branch, track.first)}
          >
            <rect x={from} y={y - ROW / 2} width={to - from} height={ROW} rx="2" />
            <line x1={from} x2={to} y1={y} y2={y} />
            <!-- Past a mother's end, her daughters' lines would strike her number through. -->
            {#if mothers.has(track.id)}<text class="inside" x={to - 3} y={y + 3}>{track.id}</text>
            {:else}<text x={to + 4} y={y + 3}>{track.id}</text>{/if}
          </g>
        {/each}
        <line class="playhead" x1={xOf(playhead.frame)} x2={xOf(playhead.frame)} y2={yOf(rows)} />
      </svg>
    </div>
  </figure>
{/if}

<style>
  figure {
    height: 100%;
  }

  div {
    overflow: hidden scroll;
  }

  svg {
    display: block;
  }

  path {
    fill: none;
    stroke: var(--faint);
  }

  g:focus:not(:focus-visible) {
    outline: none;
  }

  g {
    cursor: pointer;
  }

  rect {
    fill: transparent;
  }

  g:hover rect {
    fill: var(--hover);
  }

  g[aria-current='true'] rect {
    fill: var(--accent-soft);
    stroke: var(--accent);
  }

  line {
    stroke: currentColor;
    stroke-width: 2.5;
  }

  text {
    fill: var(--muted);
    font-size: 9px;
  }

  .inside {
    paint-order: stroke;
    stroke: var(--surface);
    stroke-linejoin: round;
    stroke-width: 5;
    text-anchor: end;
  }

  .playhead {
    stroke: #fff;
    stroke-width: 1;
    pointer-events: none;
  }
</style>
