// For tests. Outside Vitest, import `launch` from ./app.
export { launch, type App } from './app';
export { MOVING_SQUARE, readMask, truthOf, writeClip } from './clip';
export { answerDialogs, chooseMenu, questionsAsked } from './native';
export { startDisplay, startServer, stop } from './processes';
export { CLI, ELECTRON, ROOT } from './requirements';
export { describeIn, launchForTest, temporaryFolder } from './vitest';
export { button, choosePath, drag, edited, exportTo, paintSquare, upToDate } from './steps';
