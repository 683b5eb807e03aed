import type { BatchStore } from "../../../catalog/batches/batch-store.js";
import type { Slice } from "../../../catalog/batches/slice-store.js";
import type { BatchWork, Made } from "../batch-work.js";
import { packMade, sizeOf } from "./slice-result.js";

/** A result is one row. The holder makes what does not fit. */
const MOST_BYTES = 32 * 1024 * 1024;

async function makeSlice({ batchId, start, count }: Slice, store: BatchStore, work: BatchWork): Promise<Made> {
  const batch = await store.find(batchId);
  let all: Made = { files: [], warnings: [] };
  while (batch && all.files.length < count) {
    const { files, warnings } = await work.make(batch, start + all.files.length, start + count);
    const more = { files: [...all.files, ...files], warnings: [...all.warnings, ...warnings] };
    if (sizeOf(more) > MOST_BYTES) break;
    all = more;
  }
  return all;
}

/** Makes a slice of another server's batch. If that fails, the holder tries it, and so reports a fault of the records. */
export async function helpWithSlice(id: string, store: BatchStore, work: BatchWork): Promise<void> {
  const { slices } = store;
  const slice = await slices.claim(id);
  if (!slice) return;
  let made: Made | undefined;
  try {
    made = await makeSlice(slice, store, work);
  } finally {
    await (made?.files.length ? slices.deliver(slice, packMade(made)) : slices.remove({ id }));
  }
}
