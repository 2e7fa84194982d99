import { expect, test } from 'vitest';
import { chordOf } from '../../../src-renderer/commands/chords';

test.each([
  ['a letter', 'b', 'KeyB', '', 'B'],
  ['caps lock', 'B', 'KeyB', '', 'B'],
  ['the Mac', 'z', 'KeyZ', 'meta shift', 'Ctrl+Shift+Z'],
  ['the Mac, with Option', 'ø', 'KeyO', 'meta alt', 'Ctrl+Alt+O'],
  ['an arrow', 'ArrowLeft', 'ArrowLeft', 'shift', 'Shift+ArrowLeft'],
  ['the space bar', ' ', 'Space', '', 'Space'],
  ['a shifted symbol', '?', 'Slash', 'shift', '?'],
  ['a shifted digit', '!', 'Digit1', 'shift', '!'],
  ['the number pad', '2', 'Numpad2', '', '2'],
  ['German Z', 'z', 'KeyY', 'ctrl', 'Ctrl+Z'],
  ['a German bracket, by AltGr', '[', 'Digit8', 'ctrl alt', '['],
  ['the French top row', '&', 'Digit1', '', '1'],
  ['the French top row, shifted', '1', 'Digit1', 'shift', '1'],
  ['Cyrillic', 'я', 'KeyZ', 'ctrl', 'Ctrl+Z'],
])('%s', (_name, key, code, held, chord) => {
  const modifiers = Object.fromEntries(
    ['ctrl', 'meta', 'alt', 'shift'].map((name) => [`${name}Key`, held.includes(name)]),
  );
  expect(chordOf({ key, code, ...modifiers })).toBe(chord);
});
