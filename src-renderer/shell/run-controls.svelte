<script lang="ts">
  import { CircleCheck, RefreshCw, Square } from '../icons';
  import Checkbox from '../controls/checkbox.svelte';
  import CommandButton from '../controls/command-button.svelte';
  import { percent } from '../format';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';

  const { run, result, live } = $derived(link.state);
  const isRunning = $derived(run.status === 'running');
  const words = $derived.by(() => {
    if (run.status === 'running') return run.stage === 'tracking' ? 'Tracking' : 'Sampling';
    if (run.status === 'failed') return 'Failed';
    if (result.complete) return 'Up to date';
    if (run.status === 'cancelled') return 'Cancelled';
    if (result.status.includes('stale')) return 'Out of date';
    return result.status.includes('fresh') ? 'Not tracked yet' : 'No result yet';
  });
</script>

<div class="row note numeric progress" role="status" aria-label="Progress">
  {#if result.complete && !isRunning}<CircleCheck size={15} color="var(--good)" />{/if}
  {words}
  {#if run.status === 'running'}
    <span aria-hidden="true">{percent(run.fraction)}</span>
    <progress aria-label="Run" value={run.fraction}></progress>
  {/if}
</div>
<Checkbox
  label="Live"
  tip="Update the result after every change"
  checked={live}
  onchange={(on) => attempt(() => link.session.setLive(on))}
/>
<div class="action">
  <CommandButton
    id={isRunning ? 'cancel-run' : 'run'}
    icon={isRunning ? Square : RefreshCw}
    size={14}
    look="plain"
    text={isRunning ? 'Cancel' : 'Run'}
  />
</div>

<style>
  .progress {
    position: relative;
    gap: 6px;
    margin-right: 8px;
  }

  span {
    width: 32px;
    text-align: right;
  }

  progress {
    position: absolute;
    bottom: -5px;
    width: 100%;
    height: 3px;
  }

  .action {
    display: grid;
    width: 86px;
    margin-left: 4px;
  }
</style>
