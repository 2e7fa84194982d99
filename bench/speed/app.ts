// Driving the built app in Electron.
import type { Page } from 'playwright-core';
import { launch, type App } from '../../test/e2e/support/app';
import { answerDialogs, chooseMenu } from '../../test/e2e/support/native';
import { filesIn, type Job } from './clips';

/** In milliseconds: how long a person looks before the next click. */
export const PAUSE = 1000;
const PATIENCE_MS = 30 * 60_000;

export async function inWindow(args: string[], work: (app: App) => Promise<void>): Promise<void> {
  const app = await launch('electron', { args });
  app.page.setDefaultTimeout(PATIENCE_MS);
  await work(app).finally(() => app.close());
}

/** Chooses a menu command that asks for a path. */
export async function withPath(app: App, command: string, path: string): Promise<void> {
  await answerDialogs(app, { paths: [path] });
  await chooseMenu(app, command);
}

export async function finished(page: Page): Promise<void> {
  await page.getByText('Up to date', { exact: true }).or(page.getByRole('alert')).waitFor();
  const [fault] = await page.getByRole('alert').allInnerTexts();
  if (fault) throw new Error(fault);
}

export async function trackFromMask(app: App, { truth }: Job): Promise<void> {
  await app.page.getByTestId('picture').waitFor();
  await withPath(app, 'import-masks', filesIn(truth)[0]);
  await finished(app.page);
}
