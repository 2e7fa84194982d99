import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Store } from '../../src-main/segment/store';

it('spills what exceeds its budget, gives it back whole, and leaves nothing behind', () => {
  const home = mkdtempSync(join(tmpdir(), 'store-'));
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, home);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(home, { recursive: true });
  });
  const value = (i) => ({ name: `v${i}`, data: new Float32Array(1000).fill(i) });
  const store = new Store(10_000);
  const handles = Array.from({ length: 10 }, (_, i) => store.put(value(i)));
  expect(readdirSync(join(home, readdirSync(home)[0]))).toHaveLength(8);
  handles.forEach((handle, i) => expect(handle.get()).toEqual(value(i)));
  store.close();
  expect(readdirSync(home)).toEqual([]);
});
