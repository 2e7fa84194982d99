import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, onTestFinished, test } from 'vitest';
import { launch, type LaunchOptions } from './app';
import { whatIsMissing, type Host } from './requirements';

/** `describe`, for tests that need a host. Without it they are skipped loudly, or fail where CI is true. */
export function describeIn(host: Host, name: string, body: () => void) {
  const title = `${name} (${host})`;
  const missing = whatIsMissing(host);
  if (!missing) return void describe(title, body);
  if (process.env.CI === 'true') {
    return test(title, () => {
      throw new Error(`CI may not skip end-to-end tests, but ${missing}.`);
    });
  }
  // Past the test runner, which hides the console of skipped files.
  process.stderr.write(`\n${'!'.repeat(80)}\nSKIPPED ${title}: ${missing}.\n${'!'.repeat(80)}\n`);
  describe.skip(title, body);
}

/** A folder that goes when the running test ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'eigenmask-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** `launch`, closed when the running test ends. */
export async function launchForTest(host: Host, options?: LaunchOptions) {
  const app = await launch(host, options);
  onTestFinished(app.close);
  return app;
}
