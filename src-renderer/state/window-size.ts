import { innerHeight, innerWidth } from 'svelte/reactivity/window';

/** Too narrow for a button for each view, beside the clip's name. */
export const isNarrow = (): boolean => innerWidth.current! < 1240;

/** Too short for both the timeline and the plots, under a picture worth looking at. */
export const isShort = (): boolean => innerHeight.current! < 700;

export const usualLaneRows = (): number => (innerHeight.current! < 800 ? 3 : 5);
