import { version } from '../../package.json';
import { modelHashes } from '../networks/files';

/** Raise it with any change that gives other maps for the same frames, marks and settings. */
const REVISION = 5;

/** Names all that decides a result besides the input. Results that another engine cached are not used. */
export async function engineVersion(): Promise<string> {
  return `${version} ${REVISION} ${Object.values(modelHashes()).join(' ')}`;
}
