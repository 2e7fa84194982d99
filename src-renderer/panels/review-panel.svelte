<script lang="ts">
  import { Blend, CircleDashed, CircleDot, GitFork, Link, TriangleAlert } from '../icons';
  import LongList from '../controls/long-list.svelte';
  import { doubtInWords } from '../review/doubt';
  import { keyOf, type Place } from '../review/places';
  import { getEditor } from '../state/editor.svelte';
  import { spanInWords } from '../state/lanes';
  import { link } from '../state/link.svelte';

  const { review, tools, playhead } = getEditor();
  const ICONS = {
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

  function wordsFor(place: Place): { what: string; question: string } {
    const name = nameOf(place.id);
    switch (place.kind) {
      case 'doubt':
        return { what: `${name} is in doubt`, question: doubtInWords(place.doubt) };
      case 'lost':
        return { what: `${name} is lost`, question: 'Click on it, or end it before here' };
      case 'found':
        return { what: `${name} is back`, question: 'Is it the same object?' };
      case 'link':
        return { what: `${name} may have jumped`, question: 'Is it the same as a frame before?' };
      case 'division':
        return { what: `${name} is born in doubt`, question: 'Is its parent right?' };
      case 'start':
        return { what: `${name} appears`, question: 'Set its parent, merge it or delete it' };
      case 'end':
        return { what: `${name} vanishes`, question: 'Does it die, or go on as another?' };
      case 'contact':
        return {
          what: `${name} meets ${nameOf(place.other)}`,
          question: `Mixed up on ${spanInWords(place.frames)}?`,
        };
    }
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
{#if review.places.length > 0}
  <div>
    <LongList
      label="Places to check"
      items={review.places}
      {keyOf}
      current={review.current}
      rowHeight={38}
      mostRows={3.5}
    >
      {#snippet row(place, index)}
        {@const Icon = ICONS[place.kind]}
        {@const { what, question } = wordsFor(place)}
        <button aria-current={index === review.current} onclick={() => review.visit(place)}>
          <Icon size={15} color="var(--warning)" />
          <span class="grow">
            <span class="ellipsis">{what}</span> <span class="note ellipsis">{question}</span>
          </span>
          <span class="note numeric">{place.frame}</span>
        </button>
      {/snippet}
    </LongList>
  </div>
{/if}
<p class="note" data-testid="review-summary">
  {#if review.isSearching}Looking for objects that touch…
  {:else if review.places.length > 0}<kbd>J</kbd> goes to the next. Lock what is right.
  {:else if review.warnings.length > 0}A warning goes when its cause does.
  {:else if link.state.result.complete}Nothing stands out. Play the clip once to be sure.
  {:else}Doubtful masks, lost objects and contacts are listed here.{/if}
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

  .ellipsis {
    display: block;
  }
</style>
