<!-- The one tooltip, for any element with `data-tip` and perhaps `data-keys`. -->
<script lang="ts">
  import { keyCaption } from '../commands/chords';
  import { clamp } from '../geometry';

  /** In milliseconds, and in pixels. */
  const DELAY = 450;
  const GAP = 6;

  let shown = $state.raw<HTMLElement | null>(null);
  let timer: ReturnType<typeof setTimeout>;

  function hide(): void {
    clearTimeout(timer);
    shown = null;
  }

  function enter({ target, type }: Event): void {
    const element = (target as Element).closest<HTMLElement>('[data-tip]');
    if (element === shown && element) return;
    hide();
    if (type === 'focusin' && !(target as Element).matches(':focus-visible')) return;
    if (element) timer = setTimeout(() => (shown = element.isConnected ? element : null), DELAY);
  }

  function place(tip: HTMLElement): void {
    const { left, width, top, bottom } = shown!.getBoundingClientRect();
    const fitsBelow = bottom + 2 * GAP + tip.offsetHeight < innerHeight;
    const x = clamp(left + (width - tip.offsetWidth) / 2, GAP, innerWidth - tip.offsetWidth - GAP);
    const y = fitsBelow ? bottom + GAP : top - GAP - tip.offsetHeight;
    tip.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
  }
</script>

<svelte:document onpointerover={enter} onfocusin={enter} onpointerdown={hide} onkeydown={hide} />

{#if shown}
  <div class="row" role="tooltip" {@attach place}>
    {shown.dataset.tip}
    {#if shown.dataset.keys}<kbd>{keyCaption(shown.dataset.keys)}</kbd>{/if}
  </div>
{/if}

<style>
  div {
    position: fixed;
    top: 0;
    left: 0;
    z-index: 3;
    max-width: 280px;
    padding: 5px 9px;
    border-radius: var(--radius);
    background: var(--raised);
    box-shadow: var(--shadow);
    font-size: 12px;
    pointer-events: none;
  }
</style>
