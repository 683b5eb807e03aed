import { Webhook } from "standardwebhooks";
import type { JobHandler, Outcome } from "../catalog/jobs/job-queue.js";
import type { Outbox, WebhookEvent } from "../catalog/outbox.js";
import { DocgateError } from "../errors/docgate-error.js";

export interface WebhookOptions {
  url: string;
  /** Base64, with or without `whsec_` before it. */
  secret: string;
}

const EVENTS_AT_ONCE = 16;
const ANSWER_MS = 15_000;
const FIRST_RETRY_MS = 2000;
const LONGEST_PAUSE_MS = 60 * 60_000;
// About three days.
const MOST_ATTEMPTS = 80;

/** Sends a stored event until the receiver takes it. */
export class WebhookSender implements JobHandler {
  readonly atOnce = EVENTS_AT_ONCE;
  private readonly signer: Webhook;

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
    const failure = await this.post(event, signal);
    if (!failure) return this.outbox.remove(id);
    signal.throwIfAborted();
    const isLast = event.attempts + 1 >= MOST_ATTEMPTS;
    const outcome = isLast ? "is given up" : "will be sent again";
    this.onError(new DocgateError("UNAVAILABLE", `WEBHOOK_URL ${failure}. The event ${id} ${outcome}.`));
    if (isLast) return this.outbox.remove(id);
    const againInMs = Math.min(LONGEST_PAUSE_MS, FIRST_RETRY_MS * 2 ** event.attempts);
    await this.outbox.postpone(id, againInMs);
    return { againInMs };
  }

  /** What went wrong, if anything. */
  private async post({ id, payload }: WebhookEvent, stop: AbortSignal): Promise<string | undefined> {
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
      return response.ok ? undefined : `answered ${response.status}`;
    } catch (error) {
      if (timeout.aborted) return "did not answer in time";
      return `cannot be reached (${((error as Error).cause as NodeJS.ErrnoException | undefined)?.code})`;
    }
  }
}
