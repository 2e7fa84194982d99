<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    step: number;
    /** The value as it is shown and spoken. */
    text: string;
    tip?: string;
    /** At every move, and once it is let go. */
    oninput: (value: number) => void;
    onchange?: (value: number) => void;
  }

  const { label, value, min, max, step, text, tip, oninput, onchange }: Props = $props();
  const id = $props.id();
</script>

<div class="row">
  <label class="muted" for={id} data-tip={tip}>{label}</label>
  <input
    {id}
    type="range"
    {min}
    {max}
    {step}
    {value}
    aria-valuetext={text}
    style:--filled="{(100 * (value - min)) / (max - min)}%"
    oninput={({ currentTarget }) => oninput(currentTarget.valueAsNumber)}
    onchange={({ currentTarget }) => onchange?.(currentTarget.valueAsNumber)}
  />
  <span class="numeric" aria-hidden="true">{text}</span>
</div>

<style>
  label {
    flex: none;
    width: var(--label-width, 88px);
    white-space: nowrap;
  }

  span {
    min-width: 36px;
    font-size: 12px;
    text-align: right;
  }

  input {
    flex: 1;
    width: 0;
    height: 22px;
    margin: 0;
    border-radius: 4px;
    background: none;
    appearance: none;
    cursor: pointer;
  }

  input::-webkit-slider-runnable-track {
    height: 3px;
    border-radius: 2px;
    background: linear-gradient(to right, var(--accent) var(--filled), var(--pressed) var(--filled));
  }

  input::-webkit-slider-thumb {
    width: 13px;
    height: 13px;
    margin-top: -5px;
    border-radius: 50%;
    background: var(--text);
    appearance: none;
  }

  input::-moz-range-track {
    background: var(--pressed);
  }
</style>
