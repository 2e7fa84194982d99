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

let refusal: Notice | undefined;

/** Like `attempt`, for marking and moving about. A refusal there loses no work, so it goes with the next action. */
export async function attemptInEditor(action: () => unknown): Promise<void> {
  const earlier = refusal;
  try {
    await action();
  } catch (error) {
    refusal = notices.fail(error);
  }
  if (earlier) notices.dismiss(earlier);
}
