export const percent = (fraction: number): string => `${Math.round(fraction * 100)}%`;

export const whole = (value: number): string => Math.round(value).toLocaleString('en');

export const counted = (count: number, noun: string): string =>
  `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The last name in a path of any operating system. */
export const baseName = (path: string): string => path.split(/[\\/]/).findLast(Boolean) ?? path;
