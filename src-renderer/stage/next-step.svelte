<!-- One line on what to do next: with the tool in hand, or else among the three steps to a result. -->
<script lang="ts">
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { tools, gestures, playhead, culture, crosshair, review, choices } = getEditor();

  const hint = $derived.by((): { step?: number; text: string } => {
    const { settings, result, run } = link.state;
    if (tools.picking)
      return {
        text: `Click on the ${tools.picking === 'keyColor' ? 'object' : 'background'} to pick its colour`,
      };
    if (crosshair.isDown) return { text: 'Alt and the arrows drag, Enter lets go' };
    if (crosshair.point) return { text: 'Enter clicks, Shift+Enter removes, Ctrl+Enter starts a drag' };
    if (gestures.draft && tools.tool === 'polygon')
      return { text: 'Enter fills, Backspace goes back, Esc cancels' };
    if (playhead.anchor !== null)
      return { text: 'Move to the other end, then lock or mark absent. Esc deselects' };
    if (tools.byHand)
      return {
        text: tools.isHeld
          ? 'Only the painted pixels change, on this frame'
          : 'The painted pixels change, and other frames follow',
      };
    if (review.current >= 0) return { step: 3, text: 'Y if it looks right, or correct it' };
    if (culture.tracks.has(tools.object?.id ?? 0) && result.complete)
      return {
        step: 3,
        text: 'Ctrl-click chooses one, N adds a missed one',
      };
    const selects = tools.tool === 'select';
    if (!tools.lane?.keys.length && !tools.lane?.locks.length && !settings.backgroundColor)
      return {
        step: 2,
        text: selects ? 'Click on the object, or drag a box around it' : 'Paint across the object',
      };
    if (selects && choices.offer?.hasFailed)
      return { step: 2, text: 'Not what you meant? Drag a box around it' };
    if (result.complete)
      return {
        step: 3,
        text: `${selects ? 'Click to add, right-click to remove' : 'Paint over any mistakes'}, then export`,
      };
    return {
      step: 2,
      text:
        run.status === 'running'
          ? 'Keep marking while the result spreads'
          : 'Press Run to bring the result up to date',
    };
  });
</script>

<p class="row grow muted" data-testid="next-step">
  {#if hint.step}<span class="step">Step {hint.step} of 3</span>{/if}
  <span class="ellipsis" data-tip={hint.text}>{hint.text}</span>
</p>

<style>
  p {
    justify-content: center;
    overflow: hidden;
    font-size: 12px;
  }

  @media (max-width: 1100px) {
    .step {
      display: none;
    }
  }

  .step {
    color: var(--accent);
    font-weight: 600;
    white-space: nowrap;
  }
</style>
