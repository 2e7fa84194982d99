<!-- What is done to the chosen object's mask and matte after the run. -->
<script lang="ts">
  import Slider from '../controls/slider.svelte';
  import { ANY_AREA, type Finish, MOST_FEATHER, MOST_GROWTH } from '../engine';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';

  const { tools, display, clip } = getEditor();
  const AREAS = [0, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, ANY_AREA];
  const AREA_STEPS = [
    {
      name: 'dropIslands',
      label: 'Drop islands',
      tip: 'Drops pieces of up to this many pixels. The largest stays.',
    },
    { name: 'fillHoles', label: 'Fill holes', tip: 'Fills holes of up to this many pixels' },
  ] as const;
  /** In pixels: as far as the sliders go, so that each pixel can be hit. */
  const reach = Math.max(20, Math.round(Math.min(clip.width, clip.height) / 27));

  const { object } = $derived(tools);
  // Follows the sliders at once; the picture follows when one is let go.
  let finish = $derived<Finish>(object?.finish ?? {});
  const { grow = 0, feather = 0 } = $derived(finish);
  const growReach = $derived(Math.min(MOST_GROWTH, Math.max(reach, Math.abs(object?.finish?.grow ?? 0))));
  const featherReach = $derived(Math.min(MOST_FEATHER, Math.max(reach, object?.finish?.feather ?? 0)));

  const areaText = (area: number): string => (area === 0 ? 'Off' : area >= ANY_AREA ? 'All' : String(area));

  function apply(id?: number): Promise<void> {
    const steps = Object.entries(finish).filter(([, amount]) => amount !== 0);
    return attempt(() =>
      link.session.setFinish(id ?? null, steps.length > 0 ? Object.fromEntries(steps) : null),
    );
  }
</script>

{#if object}
  <p class="row note">
    <span class="dot" style:background={object.color}></span><span class="ellipsis">{object.name}</span>
  </p>
  {#each AREA_STEPS as { name, label, tip } (name)}
    <Slider
      {label}
      {tip}
      min={0}
      max={AREAS.length - 1}
      step={1}
      value={AREAS.findIndex((area) => area >= (finish[name] ?? 0))}
      text={areaText(finish[name] ?? 0)}
      oninput={(index) => (finish = { ...finish, [name]: AREAS[index] })}
      onchange={() => apply(object.id)}
    />
  {/each}
  <Slider
    label="Grow or shrink"
    tip="Moves the outline out or in by this many pixels"
    min={-growReach}
    max={growReach}
    step={1}
    value={grow}
    text="{grow > 0 ? '+' : ''}{grow}"
    oninput={(grow) => (finish = { ...finish, grow })}
    onchange={() => apply(object.id)}
  />
  <Slider
    label="Feather"
    tip="Blurs the edge of soft mattes and cut-outs by this many pixels. Masks stay as they are."
    min={0}
    max={featherReach}
    step={0.5}
    value={feather}
    text={String(feather)}
    oninput={(feather) => (finish = { ...finish, feather })}
    onchange={() => {
      // It shows nowhere else.
      [display.view, display.edge] = ['cutout', 'soft'];
      return apply(object.id);
    }}
  />
  {#if link.state.objects.length > 1}
    <button class="button" onclick={() => apply()}>Use for all objects</button>
  {/if}
{/if}
