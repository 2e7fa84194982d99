import { parentPort, workerData } from 'node:worker_threads';
import { inScratch } from '../../kernels/scratch-planes';
import { Exchange } from './mailbox';
import type { Reply, Request } from './pool';
import { TASKS } from './tasks';

parentPort?.on('message', async ({ name, inputs }: Request) => {
  const task = TASKS[name] as (...input: unknown[]) => unknown;
  const exchange = new Exchange(workerData);
  let reply: Reply;
  try {
    const values = await inScratch(async () => {
      const running = exchange.receive(inputs).map(async (input) => task(...input));
      // Not even a failure may free the scratch planes while others use them.
      await Promise.allSettled(running);
      return exchange.send(await Promise.all(running));
    });
    reply = { values };
  } catch (error) {
    reply = { error };
  }
  parentPort?.postMessage(reply);
});
