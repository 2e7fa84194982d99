export { answerDialogs, chooseMenu, launch, questionsAsked, type App } from './app';
export { MOVING_SQUARE, readMask, truthOf, writeClip } from './clip';
export { startDisplay, startServer, stop, temporaryFolder } from './processes';
export { CLI, describeIn, ROOT } from './requirements';
