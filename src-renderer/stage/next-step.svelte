<!-- One line on what to do next: with the tool in hand, or else among the three steps to a result. -->
<script lang="ts">
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { tools, gestures } = getEditor();

  const hint = $derived.by((): { step?: number; text: string } => {
    const { marked, settings, result, run } = link.state;
    if (tools.picking)
      return {
        text: `Click on the ${tools.picking === 'keyColor' ? 'object' : 'background'} to pick its colour`,
      };
    if (gestures.draft && tools.tool === 'polygon')
      return { text: 'Enter fills, Backspace goes back, Esc cancels' };
    if (marked.length === 0 && !settings.keyColor)
      return { step: 2, text: 'Paint a stroke or two across the object' };
    if (result.complete) return { step: 3, text: 'Paint over any mistakes, then export' };
    return {
      step: 2,
      text:
        run.status === 'running'
          ? 'Keep painting while the result spreads'
          : 'Press Run to bring the result up to date',
    };
  });
</script>

<p class="row grow muted" data-testid="next-step">
  {#if hint.step}<span class="step">Step {hint.step} of 3</span>{/if}
  <span class="ellipsis">{hint.text}</span>
</p>

<style>
  p {
    justify-content: center;
    overflow: hidden;
    font-size: 12px;
  }

  .step {
    color: var(--accent);
    font-weight: 600;
    white-space: nowrap;
  }
</style>
