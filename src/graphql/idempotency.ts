import { setTimeout } from "node:timers/promises";
import {
  GraphQLError,
  Kind,
  type ExecutionResult,
  type GraphQLFormattedError,
  type OperationDefinitionNode,
} from "graphql";
import { NO_VERSION } from "../catalog/document-store.js";
import { createId, fileSha256, sha256 } from "../catalog/ids.js";
import type { KeyedRequest } from "../catalog/request-store.js";
import { DocgateError } from "../errors/docgate-error.js";
import { storedDocument } from "../generation/document-handle.js";
import type { Generation } from "../generation/generation.js";
import type { ApiContext } from "./context.js";

/** How long a server may be silent before a retry runs its request again. */
const LEASE_MS = 10_000;
const LONGEST_WAIT_MS = 30_000;
const POLL_MS = 100;

const hashOf = (...parts: unknown[]): string => sha256(Buffer.from(JSON.stringify(parts)));
const fromNow = (ms: number): Date => new Date(Date.now() + ms);

/** Mutations run in order and the first failure ends them, so nothing is made when the first one fails. */
function madeNothing({ data, errors = [] }: ExecutionResult, { selectionSet }: OperationDefinitionNode): boolean {
  if (data) return false;
  const [first, ...others] = selectionSet.selections.filter(
    (node) => node.kind !== Kind.FIELD || node.name.value !== "__typename",
  );
  const firstKey = first?.kind === Kind.FIELD ? (first.alias ?? first.name).value : undefined;
  return others.length === 0 || errors.every(({ path }) => path === undefined || path[0] === firstKey);
}

/** Runs a mutation once for each credential and Idempotency-Key, and gives every retry the same answer. */
export class Idempotency {
  constructor(
    private readonly generation: Generation,
    private readonly onError: (error: Error) => void,
  ) {}

  async once(
    { principal, idempotency }: ApiContext,
    operation: OperationDefinitionNode,
    run: () => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> {
    const { key, body } = idempotency!;
    const id = hashOf(principal.id, key);
    // A token with fewer rights must not be given what an earlier one was.
    const fingerprint = hashOf(await fileSha256(body), principal.role, principal.templates);
    const answerId = createId();
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await setTimeout(POLL_MS)) {
      const mine = { id, fingerprint, answerId, isAnswered: false, expiresAt: fromNow(LEASE_MS) };
      const holder = await this.generation.catalog.requests.claim(mine);
      if (holder.answerId === answerId) return this.runFirst(mine, operation, run);
      if (holder.fingerprint !== fingerprint) {
        throw new DocgateError("IDEMPOTENCY_CONFLICT", "This Idempotency-Key was used for another request.");
      }
      const answer = holder.isAnswered && (await this.recall(holder));
      if (answer) return answer;
    }
    throw new DocgateError("BUSY", "The first request with this Idempotency-Key is still running. Try again shortly.");
  }

  private async runFirst(
    request: KeyedRequest,
    operation: OperationDefinitionNode,
    run: () => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> {
    const { requests } = this.generation.catalog;
    const renew = (): Promise<void> => requests.update(request, { expiresAt: fromNow(LEASE_MS) }).catch(this.onError);
    const heartbeat = setInterval(renew, LEASE_MS / 4);
    try {
      const result = await run();
      // The work is done either way, and an error in place of its answer would only invite the retry.
      const noted = madeNothing(result, operation) ? requests.remove(request) : this.keep(request, result);
      await noted.catch(this.onError);
      return result;
    } finally {
      clearInterval(heartbeat);
    }
  }

  /** An answer may hold a whole file, so it is stored as one. */
  private async keep(request: KeyedRequest, result: ExecutionResult): Promise<void> {
    const { catalog, documentTtlMs } = this.generation;
    const bytes = Buffer.from(JSON.stringify(result));
    const expiresAt = fromNow(documentTtlMs);
    const nameless = { ownerId: "", versionId: NO_VERSION, fileName: "", sha256: "", warnings: [] };
    const answer = {
      ...nameless,
      id: request.answerId,
      contentType: "application/json",
      size: bytes.length,
      expiresAt,
    };
    await catalog.documents.add(answer, bytes);
    await catalog.requests.update(request, { isAnswered: true, expiresAt });
  }

  /** Undefined when it has just expired. */
  private async recall({ answerId }: KeyedRequest): Promise<ExecutionResult | undefined> {
    const { documents } = this.generation.catalog;
    const stored = await documents.find(answerId);
    if (!stored) return undefined;
    const { data, errors } = JSON.parse((await storedDocument(stored, documents).bytes()).toString());
    const revive = ({ message, path, extensions }: GraphQLFormattedError): GraphQLError =>
      new GraphQLError(message, { path, extensions });
    return { data, errors: errors?.map(revive) };
  }
}
