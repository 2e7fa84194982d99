import { parentPort, workerData } from 'node:worker_threads';
import { inScratch } from '../../kernels/scratch-planes';
import { Exchange } from './mailbox';
import type { Reply, Request } from './pool';
import { TASKS } from './tasks';

parentPort?.on('message', async ({ name, input }: Request) => {
  const task = TASKS[name] as (...input: unknown[]) => unknown;
  const exchange = new Exchange(workerData);
  let reply: Reply;
  try {
    reply = { value: await inScratch(async () => exchange.send(await task(...exchange.receive(input)))) };
  } catch (error) {
    reply = { error };
  }
  parentPort?.postMessage(reply);
});
