import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createMailbox, Exchange } from '../../src-main/segment/workers/mailbox';

const mailbox = createMailbox();

/** A task's way to a worker and back. */
function roundTrip(input, task) {
  const [pool, worker] = [new Exchange(mailbox), new Exchange(mailbox)];
  const answer = task(worker.receive(structuredClone(pool.send(input))));
  return pool.receive(structuredClone(worker.send(answer)));
}

const arrays = fc.oneof(
  fc.uint8Array(),
  fc.int8Array(),
  fc.uint16Array(),
  fc.int32Array(),
  fc.float32Array(),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    arrays,
    fc.integer(),
    fc.constant(null),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.record({ part: tie('data') }),
  ),
}));

it('carries any plain data both ways, and its results outlast the next task', () =>
  fc.assert(
    fc.property(data, data, (given, made) => {
      const answer = roundTrip(given, (got) => ({ got, made }));
      new Uint8Array(mailbox, 0, 2 ** 16).fill(7);
      expect(answer).toEqual({ got: given, made });
    }),
    { seed: 1 },
  ));

it('gives back the very array that a task left alone, and keeps shared memory shared', () => {
  const [kept, control] = [Float32Array.of(1, 2), new Int32Array(new SharedArrayBuffer(4))];
  const answer = roundTrip({ kept, control }, (got) => {
    got.control[0] = 5;
    return [got.kept];
  });
  expect(answer[0]).toBe(kept);
  expect(control[0]).toBe(5);
});

it('posts what does not fit, without the rest of its buffer', () => {
  const large = new Uint8Array(mailbox.byteLength + 10).fill(3).subarray(5);
  const { data: posted } = new Exchange(mailbox).send(large);
  expect([posted.length, posted.buffer.byteLength, posted.at(-1)]).toEqual([large.length, large.length, 3]);
});
