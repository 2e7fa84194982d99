<script lang="ts">
  import Checkbox from '../controls/checkbox.svelte';
  import CommandButton from '../controls/command-button.svelte';
  import Slider from '../controls/slider.svelte';
  import { counted } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import type { TrackFilter } from './tree';

  const editor = getEditor();
  const { culture, tools, playhead, display } = editor;
  const SWITCHES = [
    ['findAll', 'Find all', 'Find and follow every object like the marked ones. Mark about five first.'],
    ['divisions', 'Objects divide', "A mother's track ends, and each daughter is a new object"],
    ['link', 'Link labels', 'Imported masks are numbered afresh on each frame, as by Cellpose or StarDist'],
  ] as const;
  const track = $derived(culture.tracks.get(tools.object?.id ?? 0));
  const mother = $derived(culture.tracks.get(track?.parent ?? 0));
</script>

{#snippet limit(name: keyof TrackFilter, label: string)}
  <input
    class="field grow"
    type="number"
    min="0"
    aria-label={label}
    placeholder="any"
    value={culture.filter[name]}
    oninput={({ currentTarget }) =>
      (culture.filter = {
        ...culture.filter,
        [name]: currentTarget.value ? currentTarget.valueAsNumber : null,
      })}
  />
{/snippet}

<div class="switches">
  {#each SWITCHES as [name, label, tip] (name)}
    <Checkbox
      {label}
      {tip}
      checked={link.state.settings[name] ?? false}
      onchange={(on) => editor.changeSettings({ [name]: on || null })}
    />
  {/each}
</div>
{#if culture.lineage}
  <div class="row">
    <span class="grow note numeric" data-testid="track-count">
      {culture.shown.length < culture.tracks.size ? `${culture.shown.length} of ` : ''}{counted(
        culture.tracks.size,
        'track',
      )}
    </span>
    <button
      class="button"
      aria-pressed={display.plots === 'lineage'}
      onclick={() => (display.plots = display.plots === 'lineage' ? null : 'lineage')}
    >
      Lineage tree
    </button>
  </div>
  {#if track}
    <div class="row">
      <span class="muted">Parent</span>
      {#if mother}
        <button
          class="grow"
          data-testid="parent"
          data-tip="Go to its last frame"
          onclick={() => (tools.choose(mother.id), playhead.go(mother.last))}
        >
          <span class="ellipsis">{link.state.objects.find(({ id }) => id === mother.id)?.name}</span>
        </button>
      {:else}
        <span class="grow muted" data-testid="parent">None</span>
      {/if}
      <CommandButton id="set-parent" look="plain" text="Set…" />
      <CommandButton id="cut-parent" look="plain" text="Cut" />
    </div>
  {/if}
  <Slider
    label="Trails"
    tip="Over how many frames each object's path is drawn"
    min={0}
    max={Math.min(100, playhead.count)}
    step={1}
    value={culture.trail}
    text={culture.trail ? String(culture.trail) : 'off'}
    oninput={(frames) => (culture.trail = frames)}
  />
  <div class="row" data-tip="Hides shorter tracks. They are still exported.">
    <span class="muted label">Least frames</span>
    {@render limit('frames', 'Fewest frames of a track')}
  </div>
  <div class="row" data-tip="Hides tracks of another mean area, in pixels. They are still exported.">
    <span class="muted label">Area</span>
    {@render limit('leastArea', 'Least area of a track')}
    <span class="muted">to</span>
    {@render limit('mostArea', 'Greatest area of a track')}
  </div>
{/if}

<style>
  .switches {
    display: flex;
    flex-wrap: wrap;
    column-gap: 14px;
  }

  .label {
    flex: none;
    width: 88px;
  }

  .row :global(button),
  .field {
    height: 26px;
  }
</style>
