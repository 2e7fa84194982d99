<script lang="ts">
  import Checkbox from '../controls/checkbox.svelte';
  import Segmented from '../controls/segmented.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { notices } from '../state/notices.svelte';

  const editor = getEditor();
  const { settings } = $derived(link.state);
  const NUMBERS = [
    {
      name: 'maxModes',
      label: 'Detail',
      symbol: 'K',
      tip: 'The most eigenvectors to use. Fewer give smoother shapes and ignore more noise.',
    },
    {
      name: 'timeWeight',
      label: 'Link between frames',
      symbol: 'w',
      tip: 'The weight of the edges in time. More makes neighbouring frames more alike.',
    },
    { name: 'q', label: 'Smoothness', symbol: 'q', tip: 'How fast the prior damps fine detail' },
    {
      name: 'gamma',
      label: 'Cost of detail',
      symbol: 'γ',
      tip: 'The rate of the prior on the number of eigenvectors',
    },
    { name: 'a', label: 'Scale prior, shape', symbol: 'a', tip: 'Of the gamma prior on the scale c' },
    { name: 'b', label: 'Scale prior, rate', symbol: 'b', tip: 'Of the gamma prior on the scale c' },
    {
      name: 'iterations',
      label: 'Sweeps',
      symbol: '',
      tip: 'For each chain, burn-in included. More give steadier intervals, and take longer.',
    },
    { name: 'chains', label: 'Chains', symbol: '', tip: 'Independent runs, compared to check convergence' },
    { name: 'seed', label: 'Seed', symbol: '', tip: 'The same seed gives the same result' },
  ] as const;

  async function change(name: (typeof NUMBERS)[number]['name'], input: HTMLInputElement): Promise<void> {
    if (input.validity.badInput) notices.fail('That setting must be a number.');
    else await editor.changeSettings({ [name]: input.value === '' ? null : input.valueAsNumber });
    // A refused value gives way to the one in force.
    input.value = String(settings[name] ?? '');
  }

  const reset = (): Promise<void> =>
    editor.changeSettings({
      ...Object.fromEntries(NUMBERS.map(({ name }) => [name, null])),
      jump: null,
      evidenceOnly: null,
    });
</script>

{#each NUMBERS as { name, label, symbol, tip } (name)}
  <label class="row">
    <span class="grow muted" data-tip={tip}>{label} <i>{symbol}</i></span>
    <input
      class="field"
      type="number"
      step="any"
      placeholder="Auto"
      value={settings[name]}
      onchange={({ currentTarget }) => change(name, currentTarget)}
    />
  </label>
{/each}
<div class="row">
  <span class="grow muted">Jump in <i>k</i></span>
  <Segmented
    label="Jump in k"
    value={settings.jump}
    options={[
      { value: 'gibbs', label: 'Exact', tip: 'Draw k from its full conditional (gibbs)' },
      {
        value: 'walk',
        label: 'Walk',
        tip: "The paper's reversible jump: the same result, reached more slowly",
      },
    ] as const}
    onchange={(jump) => editor.changeSettings({ jump })}
  />
</div>
<Checkbox
  label="Skip the sampler"
  tip="Show the evidence alone, for comparison. It has no intervals."
  checked={settings.evidenceOnly}
  onchange={(evidenceOnly) => editor.changeSettings({ evidenceOnly })}
/>
<button class="button" onclick={reset}>Reset to automatic</button>

<style>
  .field {
    width: 84px;
    height: 26px;
    text-align: right;
  }

  i {
    margin-left: 2px;
    color: var(--text);
  }
</style>
