// The native ONNX Runtime reports to Microsoft unless a variable is in the process's environment when it starts.
// Only the main thread can put it there: a worker's `process.env` is a copy, which native code does not see.
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';

const VARIABLE = 'ORT_DISABLE_TELEMETRY';
/** Handed down to every worker that is started once the variable is set. */
const IS_SET = 'eigenmask:telemetry-off';
/** In milliseconds. */
const PATIENCE = 5000;

/** Call before a worker is started, which spares it asking the main thread. */
export function disableTelemetryFromMainThread(): void {
  if (!isMainThread) return;
  process.env[VARIABLE] = '1';
  setEnvironmentData(IS_SET, true);
}

/** For a library that only a worker has loaded. The inspector's session is within the process, and opens no port. */
async function askMainThread(): Promise<void> {
  const { Session } = await import('node:inspector');
  const session = new Session();
  session.connectToMainThread();
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('the main thread does not answer')), PATIENCE);
      const expression = `process.env.${VARIABLE} === '1' || (process.env.${VARIABLE} = '1')`;
      session.post('Runtime.evaluate', { expression }, (error, answer) =>
        error || answer.exceptionDetails ? reject(error ?? new Error('the main thread refused')) : resolve(),
      );
    });
  } finally {
    clearTimeout(timer);
    session.disconnect();
  }
}

/** From any thread. If it rejects, the native runtime must not be loaded. */
export async function disableTelemetry(): Promise<void> {
  disableTelemetryFromMainThread();
  if (!getEnvironmentData(IS_SET)) await askMainThread();
}
