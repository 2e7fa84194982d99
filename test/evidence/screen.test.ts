import { expect, test } from 'vitest';
import { byScreen } from '../../src-main/evidence/screen';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';

const PERSON = {
  skin: [225, 170, 140],
  red: [200, 40, 40],
  blond: [220, 190, 90],
  black: [12, 14, 12],
  grey: [120, 120, 120],
  spill: [190, 215, 195],
};

test.each([
  ['green', [40, 180, 70], { navy: [30, 40, 90], white: [250, 250, 250] }],
  ['blue', [20, 70, 190], { leaf: [50, 140, 50], white: [250, 250, 250] }],
])('a %s screen is background in shadow and in glare, and a person is not', (_, screen, more) => {
  const labelOf = byScreen(screen, DEFAULT_SETTINGS.keyTolerance);
  for (const light of [0.25, 0.5, 1, 1.3]) {
    for (const glare of [0, 0.3]) {
      const lit = screen.map((value) => light * (value + glare * (255 - value)));
      expect(labelOf(...lit), `${lit}`).toBe(-1);
    }
  }
  for (const [name, colour] of Object.entries({ ...PERSON, ...more }))
    expect(labelOf(...colour), name).toBe(1);
});

test('a white backdrop goes by brightness', () => {
  const labelOf = byScreen([240, 240, 240], DEFAULT_SETTINGS.keyTolerance);
  expect([[200, 202, 198], PERSON.skin, PERSON.grey].map((colour) => labelOf(...colour))).toEqual([-1, 1, 1]);
});
