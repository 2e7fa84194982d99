import { percent } from '../format';
import { spanInWords } from '../state/lanes';
import { doubtInWords } from './doubt';
import type { Place } from './places';

/** What is the matter at a place, and what to ask oneself there. */
export function wordsFor(place: Place, nameOf: (id: number) => string): { what: string; question: string } {
  const name = nameOf(place.id);
  switch (place.kind) {
    case 'changed':
      return { what: `${name} has changed`, question: `By ${percent(place.change)} since you checked it` };
    case 'doubt':
      return { what: `${name} is in doubt`, question: doubtInWords(place.doubt) };
    case 'lost':
      return { what: `${name} is lost`, question: 'Click on it, or end it before here' };
    case 'found':
      return { what: `${name} is back`, question: 'Is it the same object?' };
    case 'link':
      return { what: `${name} may have jumped`, question: 'Is it the same as before?' };
    case 'division':
      return { what: `${name} is a daughter`, question: 'Is its parent right?' };
    case 'start':
      return { what: `${name} appears`, question: 'Set its parent, merge it or delete it' };
    case 'end':
      return { what: `${name} vanishes`, question: 'Does it die, or go on as another?' };
    case 'contact':
      return {
        what: `${name} meets ${nameOf(place.other)}`,
        question: `Mixed up on ${spanInWords(place.frames)}?`,
      };
  }
}
