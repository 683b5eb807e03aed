import { DocgateError } from "../../errors/docgate-error.js";
import type { Work } from "../database/database.js";
import type { Prisma } from "../generated/sqlite/client.js";
import type { BatchStorage, StoredBatch } from "./stored-batch.js";

const ROWS_PER_READ = 50;
const IN_ORDER = { sequence: "asc" } as const;

const expired = (): DocgateError => new DocgateError("NOT_FOUND", "The batch has expired.");

async function* eachRow<Row>(
  { database }: BatchStorage,
  batchId: string,
  find: (where: Prisma.BatchPieceWhereInput) => Work<Row[]>,
): AsyncGenerator<Row> {
  for (let first = 0; ; first += ROWS_PER_READ) {
    const rows = await database.run(find({ batchId, sequence: { gte: first, lt: first + ROWS_PER_READ } }));
    yield* rows;
    if (rows.length < ROWS_PER_READ) return;
  }
}

export function readDirectories(
  storage: BatchStorage,
  batchId: string,
): AsyncGenerator<{ sequence: number; directory: Uint8Array }> {
  const select = { sequence: true, directory: true } as const;
  return eachRow(
    storage,
    batchId,
    (where) => (client) => client.batchPiece.findMany({ where, select, orderBy: IN_ORDER }),
  );
}

async function* readContent({ database }: BatchStorage, batchId: string, sequence: number): AsyncGenerator<Uint8Array> {
  const where = { batchId_sequence: { batchId, sequence } };
  const piece = await database.run((client) => client.batchPiece.findUnique({ where, select: { content: true } }));
  if (!piece) throw expired();
  yield piece.content;
}

/** The contents of all pieces and then their directories, from the byte `from` on. */
export async function* readZip(storage: BatchStorage, batch: StoredBatch, from: number): AsyncGenerator<Uint8Array> {
  let position = 0;
  function* pass(bytes: Uint8Array): Generator<Uint8Array> {
    const wanted = bytes.subarray(Math.max(0, from - position));
    position += bytes.length;
    if (wanted.length > 0) yield wanted;
  }

  const select = { sequence: true, size: true, objectKey: true } as const;
  const pieces = eachRow(
    storage,
    batch.id,
    (where) => (client) => client.batchPiece.findMany({ where, select, orderBy: IN_ORDER }),
  );
  for await (const { sequence, size, objectKey } of pieces) {
    if (size !== null && position + size <= from) {
      position += size;
      continue;
    }
    const content = objectKey ? storage.objects.read(objectKey) : readContent(storage, batch.id, sequence);
    for await (const bytes of content) yield* pass(bytes);
  }
  for await (const { directory } of readDirectories(storage, batch.id)) yield* pass(directory);
  if (position < batch.size) throw expired();
}
