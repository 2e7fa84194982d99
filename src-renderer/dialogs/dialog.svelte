<!-- A modal form. Enter submits it; Escape calls `oncancel`, and does nothing without one. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** In pixels. */
    width?: number;
    onsubmit?: () => void;
    oncancel?: () => void;
    children: Snippet;
    buttons: Snippet;
  }

  const { title, width = 440, onsubmit, oncancel, children, buttons }: Props = $props();
  const id = $props.id();

  function show(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    (
      dialog.querySelector<HTMLElement>('[data-first]') ?? dialog.querySelector<HTMLElement>('.primary')
    )?.focus();
    // A mouse user gets Space and the arrows back for the editor.
    return () => (opener?.matches(':hover') ? opener.blur() : opener?.focus());
  }

  function cancel(event: Event): void {
    event.preventDefault();
    oncancel?.();
  }

  function submit(event: Event): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<!-- A second Escape closes a dialog whatever its page says, so one that is still wanted opens again. -->
<dialog
  aria-labelledby={id}
  style:width="{width}px"
  oncancel={cancel}
  onclose={({ currentTarget }) => currentTarget.isConnected && currentTarget.showModal()}
  {@attach show}
>
  <form onsubmit={submit}>
    <h2 {id}>{title}</h2>
    <div class="content">{@render children()}</div>
    <div class="row buttons">{@render buttons()}</div>
  </form>
</dialog>

<style>
  dialog {
    max-height: none;
    padding: 0;
    border: 0;
    border-radius: 12px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }

  dialog::backdrop {
    background: #0009;
  }

  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 32px);
  }

  h2 {
    padding: 18px 22px 8px;
    font-size: 16px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  .content {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 14px;
    padding: 4px 22px;
    overflow-y: auto;
  }

  .buttons {
    justify-content: end;
    padding: 16px 22px 18px;
  }

  .buttons :global(.button) {
    min-width: 80px;
  }

  .content :global([role='alert']) {
    max-width: none;
    box-shadow: none;
  }
</style>
