<script lang="ts" generics="Value">
  interface Props {
    label: string;
    value: Value;
    options: readonly { value: Value; label: string; colour?: string; tip?: string }[];
    onchange: (value: Value) => void;
  }

  const { label, value, options, onchange }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label class:chosen={option.value === value} data-tip={option.tip}>
      <input
        class="covering"
        type="radio"
        {name}
        checked={option.value === value}
        onclick={() => onchange(option.value)}
      />
      {#if option.colour}<span class="dot" style:background={option.colour}></span>{/if}
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    padding: 2px;
    border-radius: 8px;
    background: var(--stage);
  }

  label {
    position: relative;
    display: flex;
    flex: auto;
    align-items: center;
    justify-content: center;
    gap: 7px;
    height: 26px;
    padding: 0 11px;
    border-radius: var(--radius);
    color: var(--muted);
    font-weight: 500;
    white-space: nowrap;
  }

  label:hover {
    color: var(--text);
  }

  .chosen {
    background: var(--hover);
    color: var(--text);
  }
</style>
