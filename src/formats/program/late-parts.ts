import { store } from "../../package/zip/entry.js";
import type { RenderState } from "./render-state.js";

interface LatePart {
  name: string;
  contentType: string;
  /** Its bytes are compressed already. */
  make(): Promise<Buffer>;
}

const lateParts = (): LatePart[] => [];

/** Notes a part that cannot be made while the program runs, such as a chart's workbook. */
export function addLatePart(state: RenderState, part: LatePart): void {
  state.recall(lateParts).push(part);
}

/** Turns the late parts into added ones. */
export async function makeLateParts(state: RenderState, checkSize: (bytes: number) => void): Promise<void> {
  let size = 0;
  for (const { name, contentType, make } of state.recall(lateParts).splice(0)) {
    const bytes = await make();
    checkSize((size += bytes.length));
    state.addedParts.push({ name, contentType, packed: store(bytes) });
  }
}
