import { Webhook } from "standardwebhooks";
import type { Outbox, WebhookEvent } from "../catalog/outbox.js";
import { DocgateError } from "../errors/docgate-error.js";

export interface WebhookOptions {
  url: string;
  /** Base64, with or without `whsec_` before it. */
  secret: string;
}

const POLL_MS = 500;
const EVENTS_AT_ONCE = 16;
const ANSWER_MS = 15_000;
const LEASE_MS = ANSWER_MS + 5000;
const FIRST_RETRY_MS = 2000;
const LONGEST_PAUSE_MS = 60 * 60_000;
// About three days.
const MOST_ATTEMPTS = 80;

/** Sends each stored event until the receiver takes it. Several servers may send at once. */
export class WebhookSender {
  private readonly signer: Webhook;
  private readonly stop = new AbortController();
  private readonly sending = new Set<Promise<void>>();
  private readonly timer: NodeJS.Timeout;
  private looking?: Promise<void>;
  private hasFailed = false;

  constructor(
    private readonly outbox: Outbox,
    private readonly options: WebhookOptions,
    private readonly onError: (error: Error) => void,
  ) {
    this.signer = new Webhook(options.secret);
    this.timer = setInterval(() => this.wake(), POLL_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.stop.abort();
    await this.looking;
    await Promise.all(this.sending);
  }

  private wake(): void {
    if (this.stop.signal.aborted || this.sending.size >= EVENTS_AT_ONCE) return;
    this.looking ??= this.look().finally(() => {
      this.looking = undefined;
    });
  }

  private async look(): Promise<void> {
    try {
      for (const event of await this.outbox.claim(EVENTS_AT_ONCE - this.sending.size, LEASE_MS)) {
        const delivery = this.deliver(event).catch(this.onError);
        this.sending.add(delivery);
        void delivery.then(() => this.sending.delete(delivery)).then(() => this.wake());
      }
      this.hasFailed = false;
    } catch (error) {
      // Once for a whole outage.
      if (!this.hasFailed) this.onError(error as Error);
      this.hasFailed = true;
    }
  }

  private async deliver(event: WebhookEvent): Promise<void> {
    const { id, attempts } = event;
    const failure = await this.post(event);
    if (!failure) return this.outbox.remove(id);
    if (this.stop.signal.aborted) return this.outbox.postpone(id, 0);
    const isLast = attempts >= MOST_ATTEMPTS;
    const outcome = isLast ? "is given up" : "will be sent again";
    this.onError(new DocgateError("UNAVAILABLE", `WEBHOOK_URL ${failure}. The event ${id} ${outcome}.`));
    if (isLast) return this.outbox.remove(id);
    return this.outbox.postpone(id, Math.min(LONGEST_PAUSE_MS, FIRST_RETRY_MS * 2 ** (attempts - 1)));
  }

  /** What went wrong, if anything. */
  private async post({ id, payload }: WebhookEvent): Promise<string | undefined> {
    const now = new Date();
    const headers = {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
      "webhook-signature": this.signer.sign(id, now, payload),
    };
    // Held here until the end: AbortSignal.any alone lets a timeout be collected.
    const timeout = AbortSignal.timeout(ANSWER_MS);
    const signal = AbortSignal.any([this.stop.signal, timeout]);
    try {
      const response = await fetch(this.options.url, {
        method: "POST",
        headers,
        body: payload,
        redirect: "manual",
        signal,
      });
      await response.body?.cancel();
      return response.ok ? undefined : `answered ${response.status}`;
    } catch (error) {
      if (timeout.aborted) return "did not answer in time";
      return `cannot be reached (${((error as Error).cause as NodeJS.ErrnoException | undefined)?.code})`;
    }
  }
}
