export type Rgb = readonly [number, number, number];

/** PASCAL VOC's colours: the bits of an id are dealt to red, green and blue in turn, from the top bit down. */
export const VOC_PALETTE: readonly Rgb[] = Array.from({ length: 256 }, (_, id) => {
  const colour: [number, number, number] = [0, 0, 0];
  for (let bit = 0; bit < 8; bit++) colour[bit % 3] |= ((id >> bit) & 1) << (7 - Math.floor(bit / 3));
  return colour;
});

export function hexOf(colour: Rgb): string {
  return `#${Buffer.from(colour).toString('hex')}`;
}

export function rgbOf(hex: string): Rgb {
  const [red, green, blue] = Buffer.from(hex.slice(1), 'hex');
  return [red, green, blue];
}
