import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since an SSH tunnel may change it. Another name means that DNS was pointed here. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d{1,5})?$/;

/**
 * What a request asks for, after the token that starts its path; null unless it has the token, names
 * loopback as its host and does not come from another site's page.
 */
export function admit(
  { url = '', headers: { host = '', origin } }: IncomingMessage,
  token: string,
): string | null {
  const expected = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  const hasToken = given.length === expected.length && timingSafeEqual(given, expected);
  const isLocal = LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
  return hasToken && isLocal ? url.slice(expected.length - 1) : null;
}
