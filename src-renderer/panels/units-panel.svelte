<!-- The size of a pixel and the time between frames, for the measurements. An empty field takes the source's. -->
<script lang="ts">
  import type { Calibration } from '../engine';
  import { link } from '../state/link.svelte';
  import { attempt, notices } from '../state/notices.svelte';

  const { calibration, sourceCalibration } = $derived(link.state);
  const size = $derived(calibration.pixelSize ?? sourceCalibration.pixelSize);
  const interval = $derived(calibration.frameInterval ?? sourceCalibration.frameInterval);
  // A unit may be chosen before its number is typed.
  let lengthUnit = $derived(size?.unit ?? 'µm');
  let timeUnit = $derived(interval?.unit ?? 's');
  const lengthUnits = $derived([...new Set(['nm', 'µm', 'mm', 'cm', 'm', lengthUnit])]);
  const timeUnits = $derived([...new Set(['ms', 's', 'min', 'h', timeUnit])]);

  const set = (change: Calibration): Promise<void> =>
    attempt(() => link.session.setCalibration({ ...calibration, ...change }));

  function setWidth(x?: number): Promise<void> {
    // Square pixels stay square.
    return set({
      pixelSize: x ? { x, y: size && size.x !== size.y ? size.y : x, unit: lengthUnit } : undefined,
    });
  }

  function setHeight(y = size?.x): Promise<void> {
    return set({ pixelSize: y ? { x: size?.x ?? y, y, unit: lengthUnit } : undefined });
  }

  const setInterval = (value?: number): Promise<void> =>
    set({ frameInterval: value ? { value, unit: timeUnit } : undefined });

  const fields = $derived([
    {
      label: 'Pixel width',
      own: calibration.pixelSize?.x,
      given: sourceCalibration.pixelSize?.x,
      change: setWidth,
    },
    {
      label: 'Pixel height',
      own: calibration.pixelSize?.y,
      given: sourceCalibration.pixelSize?.y,
      change: setHeight,
    },
    {
      label: 'Frame interval',
      own: calibration.frameInterval?.value,
      given: sourceCalibration.frameInterval?.value,
      change: setInterval,
    },
  ]);

  async function enter(index: number, input: HTMLInputElement): Promise<void> {
    const { label, change } = fields[index];
    if (input.validity.badInput || input.valueAsNumber <= 0)
      notices.fail(`${label} must be a number above 0.`);
    else await change(input.value === '' ? undefined : input.valueAsNumber);
    // A refused value gives way to the one in force.
    input.value = String(fields[index].own ?? '');
  }
</script>

{#snippet field(index: number)}
  {@const { label, own, given } = fields[index]}
  <label class="row grow">
    <span class="grow muted">{label}</span>
    <input
      class="field"
      type="number"
      step="any"
      placeholder={given ? String(Number(given.toPrecision(4))) : 'Unknown'}
      value={own}
      onchange={({ currentTarget }) => enter(index, currentTarget)}
    />
  </label>
{/snippet}

<div class="row">
  {@render field(0)}
  <select
    class="field"
    aria-label="Unit of length"
    bind:value={lengthUnit}
    onchange={() => size && set({ pixelSize: { ...size, unit: lengthUnit } })}
  >
    {#each lengthUnits as unit (unit)}<option>{unit}</option>{/each}
  </select>
</div>
<div class="row">
  {@render field(1)}
  <span class="unit muted">{lengthUnit}</span>
</div>
<div class="row">
  {@render field(2)}
  <select
    class="field"
    aria-label="Unit of time"
    bind:value={timeUnit}
    onchange={() => interval && setInterval(interval.value)}
  >
    {#each timeUnits as unit (unit)}<option>{unit}</option>{/each}
  </select>
</div>
<p class="note">Exported measurements get columns in these units.</p>

<style>
  label {
    white-space: nowrap;
  }

  input {
    width: 78px;
    height: 26px;
    text-align: right;
  }

  select,
  .unit {
    flex: none;
    width: 56px;
    padding-inline: 6px 0;
  }

  select {
    height: 26px;
  }
</style>
