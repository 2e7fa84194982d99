<script lang="ts">
  import CommandButton from '../controls/command-button.svelte';
  import { counted } from '../format';
  import { doubtInWords, gradeOf } from '../review/doubt';
  import { getEditor } from '../state/editor.svelte';
  import { covers, doubtAt, sourceInWords } from '../state/lanes';
  import { link } from '../state/link.svelte';

  const { scene, tools, ink, culture } = getEditor();

  const marks = $derived.by(() => {
    const id = tools.object?.id ?? 0;
    const key = tools.lane?.keys.find(({ frame }) => frame === scene.frame);
    const { clicks, hasStrokes } = ink.gesturesOf(id);
    const hasBox = scene.marks?.boxes?.some((box) => box.id === id);
    const kinds = [
      key?.kind === 'mask' && 'whole mask',
      hasBox && 'box',
      clicks > 0 && counted(clicks, 'click'),
      hasStrokes && 'paint',
      key?.hasHeldEdit && 'edited here only',
    ];
    return kinds.filter(Boolean).join(', ') || 'no marks';
  });

  const result = $derived(link.state.laneResults.find(({ id }) => id === tools.object?.id));
  /** Whether the result is final, and what the marks did to it. */
  const source = $derived.by(() => {
    const { status, provisional } = link.state.result;
    if (status[scene.frame] !== 'fresh') return '';
    return provisional[scene.frame]
      ? 'First look: not final yet.'
      : `Final. ${sourceInWords(result, scene.frame)}`.trim();
  });

  /** How the chosen object stands on this frame, and what to do about it. */
  const standing = $derived.by((): { verdict: string; advice: string; level?: string } => {
    const { frame } = scene;
    const { lane } = tools;
    if (!lane) return { verdict: 'No object', advice: 'Press N to add one.' };
    if (covers(lane.locks, frame))
      return { verdict: 'Locked', advice: 'Nothing changes it until it is unlocked.' };
    const span = culture.tracks.get(lane.id) ?? lane.span;
    if (span && frame < span.first)
      return { verdict: 'Not yet started', advice: `It starts on frame ${span.first}.` };
    if (span && frame > span.last) return { verdict: 'Ended', advice: `Its last frame is ${span.last}.` };
    if (covers(lane.absent, frame)) return { verdict: 'Absent', advice: 'Press A if it is here after all.' };
    const doubt = result ? doubtAt(result, frame) : null;
    if (doubt === null && lane.keys.length === 0)
      return { verdict: 'Not marked yet', advice: 'Click on it in the picture.' };
    if (link.state.result.status[frame] !== 'fresh') return { verdict: 'Waiting for a run', advice: '' };
    const check = link.state.checks.find((own) => own.frame === frame && own.id === lane.id);
    if (check?.change)
      return {
        verdict: 'Changed',
        advice: 'It differs from what you checked. Press Y if it looks right.',
        level: 'raised',
      };
    if (check)
      return { verdict: 'Checked', advice: 'You will be told if it really changes.', level: 'passed' };
    if (doubt === null)
      return { verdict: 'Not found', advice: 'Click on it if it is here.', level: 'raised' };
    const { verdict, advice, level } = gradeOf(doubt);
    return { verdict, level, advice: `${doubtInWords(doubt)}. ${advice}` };
  });
</script>

<div data-testid="frame-summary">
  {#if tools.object}
    <p class="row">
      <span class="dot" style:background={tools.object.color}></span>
      <span class="ellipsis">{tools.object.name}</span>
      <span class="grow note ellipsis marks" data-tip={marks}>{marks}</span>
    </p>
  {/if}
  <div class="note standing">
    <p><b class={standing.level}>{standing.verdict}.</b> {standing.advice}</p>
    <p>{source}</p>
  </div>
</div>
<div class="row buttons">
  <CommandButton id="accept-result" look="plain" text="Accept" tip="Keep this frame's masks as they are" />
  <CommandButton
    id="make-key"
    look="plain"
    text="Make key"
    tip="Track this object afresh from its mask here, if an error lasts"
  />
  <CommandButton id="clear-frame" look="plain" text="Clear" tip="Remove this frame's marks" />
</div>

<style>
  b {
    color: var(--text);
    font-weight: 600;
  }

  .passed {
    color: var(--good);
  }

  .raised {
    color: var(--warning);
  }

  .high {
    color: var(--danger);
  }

  .marks {
    text-align: right;
  }

  /* Room for the longest, so that the panels below stay still during playback. */
  .standing {
    display: grid;
    align-content: space-between;
    min-height: 5.8em;
  }

  .buttons :global(button) {
    flex: auto;
    padding: 0 8px;
  }
</style>
