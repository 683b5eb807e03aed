import { Webhook } from "standardwebhooks";
import type { JobHandler, Outcome } from "../catalog/jobs/job-queue.js";
import type { Outbox, WebhookEvent } from "../catalog/outbox.js";
import { DocgateError } from "../errors/docgate-error.js";
import { PassingFailure, pauseAfter, retryAfterMs, type Pauses } from "../errors/retry.js";

export interface WebhookOptions {
  url: string;
  /** Base64, with or without `whsec_` before it. */
  secret: string;
}

const EVENTS_AT_ONCE = 16;
const ANSWER_MS = 15_000;
const PAUSES: Pauses = { firstMs: 2000, longestMs: 60 * 60_000 };
// About three days.
const MOST_ATTEMPTS = 105;
const GONE = 410;

/** Sends a stored event until the receiver takes it. */
export class WebhookSender implements JobHandler {
  readonly atOnce = EVENTS_AT_ONCE;
  private readonly signer: Webhook;
  /** The receiver wants no more. Later events wait for a server with another WEBHOOK_URL. */
  private isGone = false;

  constructor(
    private readonly outbox: Outbox,
    private readonly options: WebhookOptions,
    readonly onError: (error: Error) => void,
  ) {
    this.signer = new Webhook(options.secret);
  }

  async run(id: string, signal: AbortSignal): Promise<Outcome> {
    const event = await this.outbox.find(id);
    if (!event) return;
    const failure = this.isGone ? new PassingFailure(`answered ${GONE} earlier`) : await this.post(event, signal);
    if (!failure) return this.outbox.remove(id);
    signal.throwIfAborted();
    const isLast = event.attempts + 1 >= MOST_ATTEMPTS;
    const outcome = isLast ? "is given up" : "will be sent again";
    if (isLast || !this.isGone) this.report(`${failure.message}. The event ${id} ${outcome}.`);
    if (isLast) return this.outbox.remove(id);
    const againInMs = pauseAfter(failure, event.attempts, PAUSES);
    await this.outbox.postpone(id, againInMs);
    return { againInMs };
  }

  private report(text: string): void {
    this.onError(new DocgateError("UNAVAILABLE", `WEBHOOK_URL ${text}`));
  }

  /** What went wrong, if the event is to be sent again. */
  private async post({ id, payload }: WebhookEvent, stop: AbortSignal): Promise<PassingFailure | undefined> {
    const now = new Date();
    const headers = {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
      "webhook-signature": this.signer.sign(id, now, payload),
    };
    // Held here until the end: AbortSignal.any alone lets a timeout be collected.
    const timeout = AbortSignal.timeout(ANSWER_MS);
    const signal = AbortSignal.any([stop, timeout]);
    try {
      const response = await fetch(this.options.url, {
        method: "POST",
        headers,
        body: payload,
        redirect: "manual",
        signal,
      });
      await response.body?.cancel();
      if (response.status === GONE) {
        this.isGone = true;
        this.report(`answered ${GONE}. The event ${id} is given up, and no other is sent until the next start.`);
        return undefined;
      }
      return response.ok ? undefined : new PassingFailure(`answered ${response.status}`, retryAfterMs(response));
    } catch (error) {
      if (timeout.aborted) return new PassingFailure("did not answer in time");
      const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
      return new PassingFailure(`cannot be reached (${cause?.code})`);
    }
  }
}
