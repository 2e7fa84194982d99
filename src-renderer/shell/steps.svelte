<!-- The three steps to a result, each with a sketch of one bird. -->
<script lang="ts">
  const BIRD =
    'M-38 0c8 5 20 3 32 0c6-2 6-6 4-12c-3-9 3-16 11-16c7 0 11 4 12 9l10 4l-10 4c-1 3-3 5-2 8c7 16-5 29-24 29c-18 0-30-10-33-26z';
  const STEPS = [
    ['Open your footage', 'A folder of frames, a video or a TIFF stack. It never leaves this computer.'],
    [
      'Click on the object',
      'Its mask appears, then follows it through the clip. A right-click takes a part away.',
    ],
    ['Check and export', 'Step through the places in doubt, correct them with a click, then export.'],
  ];
</script>

{#snippet frame(x: number, y: number, scale: number, masked: boolean)}
  <g transform="translate({x} {y}) scale({scale})">
    <rect x="-68" y="-43" width="136" height="86" rx="7" fill="#2b2f36" stroke="#454b56" />
    <path
      d={BIRD}
      transform="translate(3 1)"
      fill={masked ? '#41639a' : '#7d8592'}
      stroke={masked ? '#8dbbff' : 'none'}
      stroke-width="3"
      stroke-linejoin="round"
    />
  </g>
{/snippet}

<ol>
  {#each STEPS as [title, text], index (title)}
    <li>
      <svg viewBox="-140 -62 280 124" aria-hidden="true">
        {#if index === 0}
          {#each [1, 0, -1] as place (place)}{@render frame(place * 14, place * -7, 0.92, false)}{/each}
        {:else if index === 1}
          {@render frame(0, 0, 1.08, true)}
          <circle cx="0" cy="14" r="4.5" fill="#8dbbff" stroke="#fff" stroke-width="1.5" />
          <path
            d="M4 18v20l5-5l4 9l4-2l-4-8h7z"
            fill="#fff"
            stroke="#17191d"
            stroke-width="1.5"
            stroke-linejoin="round"
          />
        {:else}
          {#each [-1, 0, 1] as place (place)}{@render frame(place * 80, -16, 0.55, true)}{/each}
          <path
            d="M-117 44c40 0 60-3 90-3s36-20 52-20s20 20 40 21s30 2 52 2"
            fill="none"
            stroke="#f2b84b"
            stroke-width="2"
            stroke-linecap="round"
          />
          <circle cx="25" cy="21" r="4" fill="#f2b84b" />
        {/if}
      </svg>
      <h2><span>{index + 1}</span> {title}</h2>
      <p class="note">{text}</p>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 24px;
  }

  li {
    padding: 6px 18px 16px;
    border-radius: 10px;
    background: var(--raised);
  }

  svg {
    display: block;
    width: 100%;
  }

  h2 {
    margin: 4px 0 3px;
    font-size: 14px;
    font-weight: 600;
  }

  span {
    margin-right: 4px;
    color: var(--accent);
  }
</style>
