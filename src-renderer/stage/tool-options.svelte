<script lang="ts">
  import { Maximize, Minus, Plus } from '../icons';
  import Checkbox from '../controls/checkbox.svelte';
  import CommandButton from '../controls/command-button.svelte';
  import Segmented from '../controls/segmented.svelte';
  import Slider from '../controls/slider.svelte';
  import { percent } from '../format';
  import { BACKGROUND_INK, removalInk } from '../picture/colours';
  import { getEditor } from '../state/editor.svelte';
  import NextStep from './next-step.svelte';

  const LEVEL_LABELS = { part: 'Part', object: 'Object', group: 'Group' };

  const editor = getEditor();
  const { tools, viewport, choices } = editor;
  const isOnOneObject = $derived(tools.tool === 'select' || tools.byHand);
</script>

<div class="bar row">
  <Segmented
    label="Paint"
    value={tools.onBackground}
    onchange={(background) => tools.paintOn(background)}
    options={[
      {
        value: false,
        label: isOnOneObject ? 'Add' : 'Object',
        colour: tools.object?.color,
        tip: 'X swaps the two',
      },
      {
        value: true,
        label: isOnOneObject ? 'Remove' : 'Background',
        colour: isOnOneObject ? tools.object && removalInk(tools.object.color) : BACKGROUND_INK,
        tip: 'X swaps the two, as does the right button',
      },
    ]}
  />
  {#if tools.hasSize}
    <div class="size">
      <!-- The square root gives the small sizes more of the track. -->
      <Slider
        label="Size"
        min={1}
        max={Math.sqrt(tools.largestSize)}
        step={0.01}
        value={Math.sqrt(tools.size)}
        text="{tools.size} px"
        oninput={(root) => (tools.size = Math.round(root ** 2))}
      />
    </div>
  {/if}
  {#if tools.byHand}
    <Checkbox
      label="This frame only"
      tip="Leave every other frame exactly as it is"
      checked={tools.isHeld}
      onchange={(isHeld) => (tools.isHeld = isHeld)}
    />
  {/if}
  {#if tools.tool === 'select' && choices.offer && choices.isAmbiguous}
    <Segmented
      label="The click means"
      value={choices.offer.level}
      onchange={(level) => editor.chooseLevel(level)}
      options={choices.offer.levels.map((value) => ({
        value,
        label: LEVEL_LABELS[value],
        tip: 'U steps through these',
      }))}
    />
  {/if}
  <NextStep />
  <div class="row zoom" role="group" aria-label="Zoom">
    <CommandButton id="zoom-out" icon={Minus} />
    <CommandButton id="zoom-actual" look="quiet" text={percent(viewport.camera.scale)} />
    <CommandButton id="zoom-in" icon={Plus} />
    <CommandButton id="zoom-fit" icon={Maximize} />
  </div>
</div>

<style>
  .bar {
    flex: none;
    gap: 14px;
    height: 42px;
    padding: 0 6px 0 8px;
    border-bottom: 1px solid var(--line);
  }

  .size {
    --label-width: auto;
    flex: none;
    width: 164px;
  }

  .zoom {
    gap: 0;
  }

  .zoom :global(.button) {
    width: 50px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
</style>
