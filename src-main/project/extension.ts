import { extname } from 'node:path';

export const PROJECT_EXTENSION = 'eigenmask';

export const isProjectPath = (path: string): boolean =>
  extname(path).toLowerCase() === `.${PROJECT_EXTENSION}`;

export const withProjectExtension = (path: string): string =>
  isProjectPath(path) ? path : `${path}.${PROJECT_EXTENSION}`;
