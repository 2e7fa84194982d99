<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    tip?: string;
    onchange: (checked: boolean) => void;
  }

  const { label, checked, tip, onchange }: Props = $props();
</script>

<label class="row" data-tip={tip}>
  <input type="checkbox" {checked} onchange={({ currentTarget }) => onchange(currentTarget.checked)} />
  {label}
</label>

<style>
  label {
    width: fit-content;
    min-height: 22px;
    white-space: nowrap;
    cursor: pointer;
  }
</style>
