import { writeFileSync } from 'node:fs';
import { plot, type PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

export const BLUE = '#1f5fbf';
const WIDTH = 900;

/** Draws plots in rows, as one SVG on white, so that it reads on a dark page too. */
export function saveFigure(path: string, rowHeight: number, rows: PlotOptions[][]): void {
  const { document } = parseHTML('<html></html>');
  const panels = rows.flatMap((row, y) =>
    row.map((options, x) => {
      const width = WIDTH / row.length;
      const svg = plot({ document, width, height: rowHeight, marginTop: 36, marginBottom: 36, ...options });
      return `<g transform="translate(${x * width} ${y * rowHeight})">${svg.outerHTML}</g>`;
    }),
  );
  const size = `width="${WIDTH}" height="${rows.length * rowHeight}"`;
  const body = `<rect ${size} fill="white"/>${panels.join('')}`;
  writeFileSync(path, `<svg xmlns="http://www.w3.org/2000/svg" ${size} color="black">${body}</svg>\n`);
}
