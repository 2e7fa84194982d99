<script lang="ts">
  import { menuOf, OBJECT_MENU } from '../commands/menu-items';
  import LongList from '../controls/long-list.svelte';
  import Menu from '../controls/menu.svelte';
  import type { Point } from '../geometry';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import Lane from './lane.svelte';
  import { scrubbing } from './scrubbing';
  import { LANE_HEIGHT } from './tracks';

  /** `width` is that of a track, in pixels. */
  const { width, rows }: { width: number; rows: number } = $props();
  const editor = getEditor();
  const { tools, playhead, layers, culture } = editor;
  const { lanes, laneResults } = $derived(link.state);
  let menuAt = $state.raw<Point | null>(null);

  function openMenu(event: MouseEvent): void {
    event.preventDefault();
    menuAt = { x: event.clientX, y: event.clientY };
  }
</script>

<!-- The scroll bar's room is always kept, so that the lanes line up with the tracks above. -->
<LongList
  --overflow="scroll"
  label="Lanes"
  items={tools.listed}
  keyOf={({ id }) => id}
  current={tools.listed.findIndex(({ id }) => id === tools.object?.id)}
  rowHeight={LANE_HEIGHT}
  mostRows={rows}
>
  {#snippet row({ id, name, color })}
    {@const lane = lanes.find((each) => each.id === id)}
    <div
      class="row lane"
      class:chosen={tools.object?.id === id}
      class:unseen={layers.palette[id] === 0}
      role="group"
      aria-label="Lane of {name}"
      onpointerdown={() => tools.choose(id)}
      oncontextmenu={openMenu}
    >
      <button class="name" aria-label="Choose {name}" onclick={() => tools.choose(id)}>
        <span class="dot" style:background={color}></span>
        <span class="note numeric">{id}</span>
        <span class="ellipsis">{name}</span>
      </button>
      <div class="track" style:width="{width}px" {@attach scrubbing(playhead)}>
        {#if lane}
          <Lane
            lane={{ ...lane, span: lane.span ?? culture.tracks.get(id) ?? null }}
            result={laneResults.find((each) => each.id === id)}
            colour={color}
            count={playhead.count}
            {width}
          />
        {/if}
      </div>
    </div>
  {/snippet}
</LongList>
{#if menuAt}
  <Menu label="Object" groups={menuOf(OBJECT_MENU, editor)} at={menuAt} onclose={() => (menuAt = null)} />
{/if}

<style>
  .lane {
    gap: 0;
    height: 100%;
    border-radius: 4px;
  }

  .chosen {
    background: var(--accent-soft);
  }

  .unseen .track,
  .unseen .dot {
    opacity: 0.35;
  }

  .name {
    flex: none;
    gap: 6px;
    width: var(--label-width);
    height: 100%;
    padding: 0 6px;
    font-size: 12px;
  }

  .name:hover:enabled {
    background: none;
  }

  .track {
    flex: none;
    height: 100%;
    cursor: ew-resize;
    touch-action: pan-y;
  }
</style>
