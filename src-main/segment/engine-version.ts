import calibration from '../../models/calibration.json?hash';
import dependencies from '../../package-lock.json?hash';
import source from '../../src-main?hash';
import { modelHashes } from '../networks/files';

/** Names all that decides a result besides the input. Results that another engine cached are not used. */
export const engineVersion = (): string =>
  [source, calibration, dependencies, ...Object.values(modelHashes())].join(' ');
