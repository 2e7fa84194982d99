<script lang="ts">
  import { Blend, CircleDashed, CircleDot, GitFork, History, Link, TriangleAlert } from '../icons';
  import LongList from '../controls/long-list.svelte';
  import { counted } from '../format';
  import { wordsFor } from '../review/words';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { isShort } from '../state/window-size';

  const { review, tools, playhead } = getEditor();
  const ICONS = {
    changed: History,
    doubt: TriangleAlert,
    lost: CircleDashed,
    found: CircleDot,
    contact: Blend,
    link: Link,
    division: GitFork,
    start: CircleDot,
    end: CircleDashed,
  };
  const nameOf = (id: number): string => link.state.objects.find((object) => object.id === id)?.name ?? '';
  const left = $derived(review.stops.length);

  /** In a short window the list lies below the sidebar's edge until the review begins. */
  function reveal(list: HTMLElement): void {
    if (review.current >= 0) list.closest('details')!.scrollIntoView({ block: 'nearest' });
  }
</script>

{#if review.warnings.length > 0}
  <ul aria-label="Warnings about marks">
    {#each review.warnings as { message, objectId, frame }, index (index)}
      <li>
        <button
          class="note"
          onclick={() => (objectId && tools.choose(objectId), playhead.go(frame ?? playhead.frame))}
        >
          <TriangleAlert size={15} color="var(--warning)" />
          <span class="grow">{message}</span>
        </button>
      </li>
    {/each}
  </ul>
{/if}
{#if left + review.passed > 0}
  <p class="row note numeric" data-testid="review-progress">
    <progress class="grow" aria-label="Checked" value={review.passed} max={review.passed + left}></progress>
    {review.passed} checked, {left} left
  </p>
{/if}
{#if left > 0}
  <div {@attach reveal}>
    <LongList
      label="Places to check"
      items={review.stops}
      keyOf={({ frame }) => frame}
      current={review.current}
      rowHeight={38}
      mostRows={isShort() ? 4.5 : 8.5}
    >
      {#snippet row(stop, index)}
        {@const [gravest, ...others] = stop.places}
        {@const Icon = ICONS[gravest.kind]}
        {@const { what, question } = wordsFor(gravest, nameOf)}
        <button
          aria-current={index === review.current}
          data-frame={stop.frame}
          onclick={() => review.visit(stop)}
        >
          <Icon size={15} color="var(--warning)" />
          <span class="grow">
            <span class="ellipsis">{what}</span> <span class="note ellipsis">{question}</span>
          </span>
          <span class="note numeric end">
            {stop.frame}
            {#if others.length > 0}<span class="more">+{others.length}</span>{/if}
          </span>
        </button>
      {/snippet}
    </LongList>
  </div>
{/if}
{#if review.current >= 0 && review.stops[review.current].places.length > 1}
  <ul aria-label="On this frame">
    {#each review.stops[review.current].places as place, index (index)}
      <li>
        <button
          class="note"
          aria-current={place.id === tools.object?.id}
          onclick={() => tools.choose(place.id)}
        >
          <span class="ellipsis">Here: {wordsFor(place, nameOf).what}</span>
        </button>
      </li>
    {/each}
  </ul>
{/if}
<p class="note" data-testid="review-summary">
  {#if review.isSearching}Looking for objects that touch…
  {:else if left > 0}<kbd>J</kbd> goes to the next. <kbd>Y</kbd> if it looks right.
  {:else if review.warnings.length > 0}A warning goes when its cause does.
  {:else if !link.state.result.complete}Doubtful masks, lost objects and contacts are listed here.
  {:else if review.passed > 0}All done: {counted(review.passed, 'frame')} checked. Play the clip once to be sure.
  {:else}Nothing stands out. Play the clip once to be sure.{/if}
</p>

<style>
  div,
  ul {
    margin: 0 -6px;
  }

  ul {
    max-height: 120px;
    overflow-y: auto;
  }

  ul button {
    padding-block: 4px;
  }

  button {
    width: 100%;
    height: 100%;
    gap: 9px;
    padding: 0 8px;
    line-height: 16px;
  }

  button[aria-current='true'] {
    background: var(--accent-soft);
  }

  .end {
    text-align: right;
  }

  .more {
    color: var(--warning);
  }

  .more,
  .ellipsis {
    display: block;
  }
</style>
