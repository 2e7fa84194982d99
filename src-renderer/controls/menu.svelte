<!-- A menu at a point of the window. It closes on a choice, on Escape and when it loses the focus. -->
<script lang="ts" module>
  export interface MenuItem {
    readonly label: string;
    readonly action: () => unknown;
    readonly key?: string;
    readonly disabled?: boolean;
  }

  export interface MenuGroup {
    readonly heading?: string;
    readonly items: readonly MenuItem[];
  }
</script>

<script lang="ts">
  import { keyCaption } from '../commands/chords';
  import { clamp, type Point } from '../geometry';
  import { attempt } from '../state/notices.svelte';

  interface Props {
    label: string;
    groups: readonly MenuGroup[];
    /** Its top left corner, if there is room below it. */
    at: Point;
    /** The button that opened it, which closes it again by itself. */
    opener?: HTMLElement;
    onclose: () => void;
  }

  const { label, groups, at, opener, onclose }: Props = $props();
  /** In pixels. */
  const MARGIN = 6;

  function show(menu: HTMLElement): void {
    menu.style.left = `${clamp(at.x, MARGIN, innerWidth - menu.offsetWidth - MARGIN)}px`;
    const fitsBelow = at.y + menu.offsetHeight + MARGIN <= innerHeight;
    const top = fitsBelow ? at.y : (opener?.getBoundingClientRect().top ?? at.y) - menu.offsetHeight;
    menu.style.top = `${clamp(top, MARGIN, innerHeight - menu.offsetHeight - MARGIN)}px`;
    (menu.querySelector<HTMLElement>('button:enabled') ?? menu).focus();
  }

  function choose({ action }: MenuItem): void {
    void attempt(action);
    onclose();
  }

  function navigate(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled')];
    const index = items.indexOf(event.target as HTMLElement);
    const next = { ArrowDown: (index + 1) % items.length, ArrowUp: index - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined && event.key !== 'Escape') return;
    event.preventDefault();
    if (next !== undefined) return items.at(next)?.focus();
    opener?.focus();
    onclose();
  }
</script>

<div
  role="menu"
  aria-label={label}
  tabindex="-1"
  onkeydown={navigate}
  onfocusout={({ currentTarget, relatedTarget }) =>
    relatedTarget === opener || currentTarget.contains(relatedTarget as Node) || onclose()}
  oncontextmenu={(event) => event.preventDefault()}
  {@attach show}
>
  {#each groups.filter(({ items }) => items.length > 0) as { heading, items }, index (index)}
    {#if index > 0}<hr />{/if}
    <div role="group" aria-label={heading}>
      {#if heading}<p class="note ellipsis" aria-hidden="true">{heading}</p>{/if}
      {#each items as item, index (index)}
        <button role="menuitem" tabindex="-1" disabled={item.disabled} onclick={() => choose(item)}>
          <span class="grow ellipsis">{item.label}</span>
          {#if item.key}<span class="note" aria-hidden="true">{keyCaption(item.key)}</span>{/if}
        </button>
      {/each}
    </div>
  {/each}
</div>

<style>
  [role='menu'] {
    position: fixed;
    z-index: 2;
    width: 300px;
    max-height: calc(100vh - 12px);
    padding: 5px;
    overflow-y: auto;
    border-radius: 9px;
    background: var(--raised);
    box-shadow: var(--shadow);
  }

  button,
  p {
    width: 100%;
    padding: 5px 10px;
  }

  hr {
    margin: 5px 0;
    border: 0;
    border-top: 1px solid var(--pressed);
  }
</style>
