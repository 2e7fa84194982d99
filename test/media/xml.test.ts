import { join } from 'node:path';
import { expect, test } from 'vitest';
import { elementsIn, parseXml } from '../../src-main/media/xml';
import { newFolder, open } from './support';
import { writeTiff } from './tiff-files';

test('prefixes, comments, escapes and CDATA are understood', () => {
  const root = parseXml(
    'a.xml',
    `<o:a xmlns:o="o"><!-- <b/> --><o:b n='&lt;&#xB5;>'>x<![CDATA[<b/>]]></o:b></o:a>`,
  );
  expect(elementsIn(root, 'b')).toEqual([
    { name: 'b', attributes: { n: '<µ>' }, children: [], text: 'x<b/>' },
  ]);
});

test.each(['"expanded"', 'SYSTEM "beside.txt"'])(
  'an entity that is declared as %s stays as it is written',
  (value) => {
    const text = `<!DOCTYPE a [<!ENTITY e ${value}>]><a>&e;</a>`;
    expect(parseXml('a.xml', text).text).toBe('&e;');
  },
);

test('depth is limited, and a file that is cut short is refused', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  expect(parseXml('a.xml', nested(64)).name).toBe('a');
  expect(() => parseXml('a.xml', nested(65), { partial: true })).toThrow(/limit of 64 levels/);
  expect(() => parseXml('a.xml', '<a>\n<b>')).toThrow(/a.xml: its XML is missing or cut short/);
});

test("OME's comments say nothing, and a stray ampersand does no harm", async () => {
  const pixels = (sizes, body = '') =>
    `<Image><Pixels DimensionOrder="XYCZT" ${sizes}>${body}</Pixels></Image>`;
  const channels = '<Channel Name="R&D"/><Channel Name="GFP"/>';
  const xml = `<OME><!-- ${pixels('SizeT="4"')} -->${pixels('SizeT="2" SizeC="2"', channels)}</OME>`;
  const clip = await open(writeTiff(join(newFolder(), 'a.tif'), [{ 270: xml }, {}, {}, {}]));
  expect([clip.stems.length, (await clip.readSamples(0)).channelNames]).toEqual([2, ['R&D', 'GFP']]);
});
