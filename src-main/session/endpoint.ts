import { createBirpc, type BirpcReturn, type ChannelOptions } from 'birpc';
import { z } from 'zod';
import { describeError, describeIssue } from '../describe';
import type { Calls, Events } from './contract';
import { REQUESTS } from './requests';
import type { HostCalls, Session } from './session';

/** The page only ever makes calls. */
const envelope = z.object({
  t: z.literal('q'),
  i: z.string().optional(),
  m: z.string(),
  a: z.array(z.unknown()),
});

export type Page = BirpcReturn<Events, object>;
type Call = (...args: unknown[]) => Promise<unknown>;

/** Serves the session to one page over a host's channel, until `$close`. What is called on the `Page` reaches it as an event. */
export function servePage(session: Session, host: HostCalls, channel: ChannelOptions): Page {
  const calls: Calls = { ...session.calls, ...host };
  const validated = (name: keyof Calls): Call => {
    return async (...args) => {
      const { data, error } = REQUESTS[name].safeParse(args);
      if (error) throw new Error(`The request "${name}" is not valid (${describeIssue(error)}).`);
      try {
        return await (calls[name] as Call)(...data);
      } finally {
        session.publisher.now();
      }
    };
  };
  const { serialize = (message) => message, deserialize = (data) => data } = channel;
  const page: Page = createBirpc<Events>(
    {},
    {
      ...channel,
      eventNames: ['changed', 'command', 'openRequested', 'problem'],
      resolver: (name) => (Object.hasOwn(REQUESTS, name) ? validated(name as keyof Calls) : undefined),
      // An error crosses as its message alone.
      serialize: (message) => serialize(message.e ? { ...message, e: describeError(message.e) } : message),
      deserialize: (data) => envelope.parse(deserialize(data)),
      // What is not even a call has nobody to answer to, and must not end the process.
      onGeneralError: () => true,
      off: (receive) => {
        stopListening();
        channel.off?.(receive);
      },
    },
  );
  const stopListening = session.publisher.listen(page);
  return page;
}
