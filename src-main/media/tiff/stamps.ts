// The time at which a page was taken, where acquisition software other than OME's notes it.
import { elementsIn, parseXml } from '../xml';
import { descriptionOf } from './descriptions';
import type { Directory } from './directories';

function microManagerTime({ microManager }: Directory): number {
  try {
    const notes = JSON.parse(Buffer.from(microManager!).toString().replace(/\0+$/, ''));
    return Number(notes['ElapsedTime-ms'] ?? NaN) / 1000;
  } catch {
    return NaN;
  }
}

/** MetaMorph writes a local time such as 20240131 17:05:09.250. */
function metaMorphTime(path: string, description: string): number {
  const { value = '' } =
    elementsIn(parseXml(path, description, { partial: true }), 'prop').find(
      ({ attributes }) => attributes.id === 'acquisition-time-local',
    )?.attributes ?? {};
  return Date.parse(value.replace(/^(\d{4})(\d\d)(\d\d) (.*)/, '$1-$2-$3T$4Z')) / 1000;
}

/** In seconds from any start; NaN if the page does not say. */
export function timeOfPage(path: string, page: Directory): number {
  if (page.microManager) return microManagerTime(page);
  const description = descriptionOf(page);
  return description.startsWith('<MetaData>') ? metaMorphTime(path, description) : NaN;
}
