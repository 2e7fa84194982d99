import { messageOf } from '../format';

export interface Notice {
  readonly kind: 'info' | 'error';
  readonly text: string;
}

/** In milliseconds. An error stays until it is dismissed. */
const INFO_LIFE = 4000;
const MOST_SHOWN = 3;

class Notices {
  all = $state.raw<readonly Notice[]>([]);

  tell(text: string): void {
    const notice = this.add({ kind: 'info', text });
    setTimeout(() => this.dismiss(notice), INFO_LIFE);
  }

  /** Says what is being done, for as long as that takes. */
  async during(text: string, task: Promise<void>): Promise<void> {
    const notice = this.add({ kind: 'info', text });
    await task.finally(() => this.dismiss(notice));
  }

  fail(error: unknown): Notice {
    return this.add({ kind: 'error', text: messageOf(error) });
  }

  dismiss(notice: Notice): void {
    this.all = this.all.filter((other) => other !== notice);
  }

  clear(): void {
    this.all = [];
  }

  private add(notice: Notice): Notice {
    this.all = [...this.all.filter(({ text }) => text !== notice.text), notice].slice(-MOST_SHOWN);
    return notice;
  }
}

export const notices = new Notices();

/** Does something for the user, and shows why if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notices.fail(error);
  }
}

/** In milliseconds: the time that reading a refusal takes, and the longest that one lies over the picture. */
const [READING_TIME, REFUSAL_LIFE] = [2500, 10_000];
let refusal: { readonly notice: Notice; readonly time: number } | undefined;

export function withdrawRefusal({ onceRead = false } = {}): void {
  if (!refusal) return;
  const { notice, time } = refusal;
  if (onceRead) setTimeout(() => notices.dismiss(notice), time + READING_TIME - Date.now());
  else notices.dismiss(notice);
}

/** Like `attempt`, for marking and moving about. A refusal there loses no work, so it goes with the next action. */
export async function attemptInEditor(action: () => unknown): Promise<void> {
  withdrawRefusal();
  try {
    await action();
  } catch (error) {
    const notice = notices.fail(error);
    refusal = { notice, time: Date.now() };
    setTimeout(() => notices.dismiss(notice), REFUSAL_LIFE);
  }
}
