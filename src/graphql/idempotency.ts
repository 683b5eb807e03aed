import { setTimeout } from "node:timers/promises";
import { GraphQLError, type ExecutionResult, type GraphQLFormattedError } from "graphql";
import { createId, fileSha256, sha256 } from "../catalog/ids.js";
import type { OwnedReference } from "../catalog/reference.js";
import type { KeyedRequest } from "../catalog/request-store.js";
import { DocgateError } from "../errors/docgate-error.js";
import { storedDocument } from "../generation/document-handle.js";
import type { Generation } from "../generation/generation.js";
import type { ApiContext } from "./context.js";
import { mayPass, type Made } from "./execute-in-steps.js";

/** How long a server may be silent before a retry runs its request again. */
const LEASE_MS = 10_000;
const LONGEST_WAIT_MS = 30_000;
const POLL_MS = 100;

const hashOf = (...parts: unknown[]): string => sha256(Buffer.from(JSON.stringify(parts)));
const fromNow = (ms: number): Date => new Date(Date.now() + ms);

type Run = (made: Made) => Promise<ExecutionResult>;

interface Answer extends ExecutionResult {
  /** When an outage cut the request short: what it had made by then. A retry goes on from there. */
  made?: [key: string, value: unknown][];
  /** Those that `made` tells of. */
  references?: OwnedReference[];
}

function isCutShort({ data, errors = [] }: ExecutionResult): boolean {
  return !data && errors.some(mayPass);
}

/** Runs a mutation once for each credential and Idempotency-Key, and gives every retry the same answer. */
export class Idempotency {
  constructor(
    private readonly generation: Generation,
    private readonly onError: (error: Error) => void,
  ) {}

  async once(context: ApiContext, run: Run): Promise<ExecutionResult> {
    const { principal, idempotency } = context;
    const { requests } = this.generation.catalog;
    const { key, body } = idempotency!;
    const id = hashOf(principal.id, key);
    const signing = principal.maySign ? ["sign"] : [];
    // A token with fewer rights must not be given what an earlier one was.
    const fingerprint = hashOf(await fileSha256(body), principal.role, principal.templates, ...signing);
    const answerId = createId();
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await setTimeout(POLL_MS)) {
      const mine = { id, fingerprint, answerId, isAnswered: false, expiresAt: fromNow(LEASE_MS) };
      const holder = await requests.claim(mine);
      if (holder.answerId === answerId) return this.runAndKeep(mine, context, run, {});
      if (holder.fingerprint !== fingerprint) {
        throw new DocgateError("IDEMPOTENCY_CONFLICT", "This Idempotency-Key was used for another request.");
      }
      const answer = holder.isAnswered && (await this.recall(holder));
      if (!answer) continue;
      if (!answer.made) return answer;
      if (await requests.takeOver(holder, mine)) return this.runAndKeep(mine, context, run, answer);
    }
    throw new DocgateError("BUSY", "The first request with this Idempotency-Key is still running. Try again shortly.");
  }

  private async runAndKeep(
    request: KeyedRequest,
    context: ApiContext,
    run: Run,
    earlier: Answer,
  ): Promise<ExecutionResult> {
    const made: Made = new Map(earlier.made);
    const references = earlier.references ?? [];
    context.references = references;
    context.made = made;
    const { requests } = this.generation.catalog;
    const renew = (): Promise<void> => requests.update(request, { expiresAt: fromNow(LEASE_MS) }).catch(this.onError);
    const heartbeat = setInterval(renew, LEASE_MS / 4);
    try {
      const result = await run(made);
      const answer = isCutShort(result) ? { made: [...made], references } : result;
      // The work is done either way, and an error in place of its answer would only invite the retry.
      const noted = !result.data && made.size === 0 ? requests.remove(request) : this.keep(request, answer, references);
      await noted.catch(this.onError);
      return result;
    } finally {
      clearInterval(heartbeat);
    }
  }

  private async keep(request: KeyedRequest, answer: Answer, references: OwnedReference[]): Promise<void> {
    const { catalog, documentTtlMs } = this.generation;
    const expiresAt = fromNow(documentTtlMs);
    await catalog.requests.noteReferences(request, references, expiresAt);
    await catalog.documents.addJson({ id: request.answerId, ownerId: "", expiresAt }, answer);
    await catalog.requests.update(request, { isAnswered: true, expiresAt });
  }

  /** Undefined when it has just expired. */
  private async recall({ answerId }: KeyedRequest): Promise<Answer | undefined> {
    const { documents } = this.generation.catalog;
    const stored = await documents.find(answerId);
    if (!stored) return undefined;
    const { data, errors, made, references } = JSON.parse((await storedDocument(stored, documents).bytes()).toString());
    const revive = ({ message, path, extensions }: GraphQLFormattedError): GraphQLError =>
      new GraphQLError(message, { path, extensions });
    return { data, errors: errors?.map(revive), made, references };
  }
}
