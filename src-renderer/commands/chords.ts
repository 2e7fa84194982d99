type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** A key press as text such as "Ctrl+Shift+Z", alike on every keyboard layout. Ctrl stands for ⌘ too. */
export function chordOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyPress): string {
  const isPlain = /^[ -~]+$/.test(key);
  // Where a key gives no Latin character, as in Cyrillic or in the French top row, its place counts.
  const placed = isPlain && !/^Digit[1-9]/.test(code) ? undefined : /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  const isSymbol = isPlain && /^[^a-z0-9 ]$/i.test(key);
  // Shift, Alt or AltGr (Ctrl and Alt) may be what it takes to type a symbol.
  if (isSymbol && (!placed || shiftKey || altKey))
    return (ctrlKey || metaKey) && !altKey ? `Ctrl+${key}` : key;
  const name = placed ?? (key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key);
  const isShifted = shiftKey && !/^\d$/.test(name);
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', isShifted && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

const NAMES: Record<string, string> = {
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  ',': 'Comma',
  '.': 'Full stop',
};
const MAC_NAMES: Record<string, string> = { Ctrl: '⌘', Alt: '⌥' };

export const isMac = (): boolean => navigator.userAgent.includes('Macintosh');

/** A chord as it is printed on this machine's keys. */
export function keyCaption(chord: string): string {
  return chord.replace(/[\w,.]+/g, (name) => NAMES[name] ?? (isMac() ? MAC_NAMES[name] : undefined) ?? name);
}
