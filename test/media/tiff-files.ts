import { writeFileSync } from 'node:fs';

/** A little-endian TIFF of 2 x 2 grey pages. Each page is given as its texts, by tag. */
export function writeTiff(path, pages) {
  const parts = [Buffer.from('49492a0008000000', 'hex')];
  let offset = 8;
  pages.forEach((texts, page) => {
    const size = 2 + 12 * (6 + Object.keys(texts).length) + 4;
    let body = Buffer.from([page, 0, 0, 200]);
    const entries = [256, 257, 258, 262, 273, 279].map((tag, i) => [
      tag,
      4,
      1,
      [2, 2, 8, 1, offset + size, 4][i],
    ]);
    for (const [tag, text] of Object.entries(texts)) {
      const bytes = Buffer.from(`${text}\0`);
      entries.push([Number(tag), 2, bytes.length, offset + size + body.length]);
      body = Buffer.concat([body, bytes, Buffer.alloc(bytes.length % 2)]);
    }
    offset += size + body.length;
    const words = entries
      .sort(([a], [b]) => a - b)
      .flatMap(([tag, type, ...rest]) => [tag | (type << 16), ...rest]);
    const directory = Uint32Array.from([...words, page + 1 < pages.length ? offset : 0]);
    parts.push(Buffer.from([entries.length, 0]), Buffer.from(directory.buffer), body);
  });
  writeFileSync(path, Buffer.concat(parts));
  return path;
}
