<!-- The timeline's top edge, which is dragged to show more or fewer lanes. -->
<script lang="ts">
  import { clamp } from '../geometry';
  import { getEditor } from '../state/editor.svelte';
  import { LANE_HEIGHT } from './tracks';

  const { display } = getEditor();
  /** Of the window's height. */
  const LARGEST_SHARE = 0.45;
  let start = { y: 0, rows: 0 };

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    start = { y: event.clientY, rows: display.laneRows };
  }

  function move(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const rows = start.rows + (start.y - event.clientY) / LANE_HEIGHT;
    display.laneRows = Math.round(clamp(rows, 1, (LARGEST_SHARE * innerHeight) / LANE_HEIGHT));
  }
</script>

<div
  role="separator"
  data-tip="Drag to show more or fewer lanes"
  onpointerdown={press}
  onpointermove={move}
></div>

<style>
  div {
    position: relative;
    height: 7px;
    margin: -4px 0 -3px;
    cursor: ns-resize;
    touch-action: none;
  }

  div::after {
    position: absolute;
    inset: 2px calc(50% - 20px);
    border-radius: 2px;
    background: var(--faint);
    content: '';
  }

  div:hover::after {
    background: var(--accent);
  }
</style>
