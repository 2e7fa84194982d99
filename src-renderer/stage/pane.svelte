<script lang="ts">
  import type { Size } from '../geometry';
  import { VIEWS, type PaneView } from '../state/display.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { originOf } from './camera';
  import { drawPane } from './draw';
  import Legend from './legend.svelte';
  import { pointerInput } from './pointer-input';
  import { screenSize } from './screen-size';
  import ToolCursor from './tool-cursor.svelte';

  const { view, isFirst }: { view: PaneView; isFirst: boolean } = $props();
  const editor = getEditor();
  const { viewport, scene, gestures, tools, clip } = editor;

  let size = $state.raw<Size>({ width: 0, height: 0 });
  $effect(() => {
    if (isFirst && size.width > 0) viewport.pane = size;
  });

  // Read again with each new size, which a change of density brings.
  const density = $derived(size && devicePixelRatio);
  const origin = $derived(originOf(viewport.camera, viewport.pane));
  const zoom = $derived(viewport.camera.scale / density);
  const cursor = $derived.by(() => {
    if (gestures.isPanning) return 'grabbing';
    return gestures.grip || (tools.tool === 'pan' && !tools.picking) ? 'grab' : 'crosshair';
  });

  function draw(canvas: HTMLCanvasElement): void {
    if (canvas.width !== size.width) canvas.width = size.width;
    if (canvas.height !== size.height) canvas.height = size.height;
    drawPane(canvas.getContext('2d', { alpha: false })!, editor, view);
  }
</script>

<figure aria-label={VIEWS[view]}>
  <div
    class="surface"
    style:cursor
    {@attach pointerInput(editor)}
    {@attach screenSize((now) => (size = now))}
  >
    <canvas {@attach draw}></canvas>
    <div
      class="picture"
      role="img"
      aria-label="Frame {scene.frame}"
      data-testid={isFirst && scene.picture ? 'picture' : undefined}
      data-frame={scene.frame}
      data-result={scene.status}
      data-sketched={scene.sketch ? '' : undefined}
      style:left="{origin.x / density}px"
      style:top="{origin.y / density}px"
      style:width="{clip.width * zoom}px"
      style:height="{clip.height * zoom}px"
    >
      <ToolCursor {zoom} />
    </div>
  </div>
  <figcaption><Legend {view} /></figcaption>
</figure>

<style>
  figure {
    display: grid;
    grid-template: minmax(0, 1fr) 28px / minmax(0, 1fr);
    background: var(--stage);
  }

  .surface {
    position: relative;
    overflow: hidden;
    touch-action: none;
    contain: strict;
  }

  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }

  .picture {
    position: absolute;

    pointer-events: none;
  }
</style>
