import { parentPort } from 'node:worker_threads';
import type { Reply, Request } from './pool';
import { TASKS } from './tasks';

parentPort?.on('message', async ({ name, input }: Request) => {
  let reply: Reply;
  try {
    reply = { value: await (TASKS[name] as (...input: unknown[]) => unknown)(...input) };
  } catch (error) {
    reply = { error };
  }
  parentPort?.postMessage(reply);
});
