<script lang="ts">
  import { link } from '../state/link.svelte';

  let { chosen = $bindable() }: { chosen: string[] } = $props();
  const { exportFormats } = $derived(link.state);
  const groups = $derived([...new Set(exportFormats.map(({ group }) => group))]);
  const prefix = $props.id();
</script>

{#each groups as name (name)}
  <div class="group" role="group" aria-label={name}>
    <h3>{name}</h3>
    <div class="formats">
      {#each exportFormats.filter(({ group }) => group === name) as { id, label, description } (id)}
        <label>
          <input
            type="checkbox"
            value={id}
            aria-label={label}
            aria-describedby="{prefix}-{id}"
            bind:group={chosen}
          />
          <span>{label} <span class="note" id="{prefix}-{id}">{description}</span></span>
        </label>
      {/each}
    </div>
  </div>
{/each}

<style>
  .group {
    display: grid;
    grid-template-columns: 92px 1fr;
    padding-top: 10px;
    border-top: 1px solid var(--line);
  }

  .formats {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 6px 16px;
  }

  h3 {
    color: var(--accent);
    font-size: 12px;
    font-weight: 600;
  }

  label {
    display: flex;
    gap: 9px;
    font-weight: 500;
    cursor: pointer;
  }

  input {
    margin-top: 2px;
  }

  .note {
    display: block;
    font-weight: 400;
    line-height: 1.3;
  }
</style>
