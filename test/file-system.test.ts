import { renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { parse } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeFolder, renamePatiently, renamePatientlySync } from '../src-main/file-system';

const { refusal } = vi.hoisted(() => ({
  refusal: (code) => () => {
    throw Object.assign(new Error(code), { code });
  },
}));
vi.mock('node:fs/promises', () => ({ rename: vi.fn() }));
// As Windows answers for a drive's root.
vi.mock('node:fs', async (real) => ({ ...(await real()), renameSync: vi.fn(), mkdirSync: refusal('EPERM') }));

test.each([
  [renamePatiently, rename],
  [renamePatientlySync, renameSync],
])('on Windows, a rename outlasts a lock, and no other fault (%#)', async (patient, plain) => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  plain.mockImplementationOnce(refusal('EPERM')).mockImplementationOnce(refusal('EBUSY'));
  await patient('a', 'b');
  expect(plain).toHaveBeenCalledTimes(3);
  plain.mockImplementationOnce(refusal('ENOENT'));
  await expect((async () => patient('a', 'b'))()).rejects.toThrow('ENOENT');
});

test('a root is not made again', () => {
  expect(makeFolder(parse(process.cwd()).root)).toBeUndefined();
});
