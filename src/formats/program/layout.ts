import type { Token } from "../../language/host.js";
import { Stretch } from "../../package/zip/compressed-text.js";
import type { TextPiece } from "../../package/zip/fresh-text.js";
import type { LateSlot } from "./nodes.js";
import type { NestedToken } from "./flatten.js";
import type { ProgramBuilder } from "./program-builder.js";
import type { RenderState } from "./render-state.js";

/** A fixed stretch, the number of a segment of the program's output, or something known once the program has run. */
type LayoutItem = Stretch | number | LateSlot["write"];

/** Fixed text this long is worth cutting the compressor's input for. At a part's edges there is nothing to cut. */
const LONG_STRETCH = 4096;
const LONG_EDGE = 100;

/** How one part is put together. Long fixed stretches stay out of the program and are compressed only once. */
export class Layout {
  readonly #pieces: LayoutItem[] = [];

  constructor(part: string, entries: readonly NestedToken[], program: ProgramBuilder) {
    let segment: Token<RenderState>[] = [];
    const cut = (piece?: LayoutItem): void => {
      if (segment.length > 0) this.#pieces.push(program.addSegment(part, segment));
      if (piece) this.#pieces.push(piece);
      segment = [];
    };
    const isEdge = (index: number): boolean => (entries[index]?.token.type ?? "late") === "late";
    for (let index = 0; index < entries.length; index++) {
      const { token, depth } = entries[index]!;
      const shortest = [LONG_STRETCH, LONG_EDGE, 0][Number(isEdge(index - 1)) + Number(isEdge(index + 1))]!;
      const loop = plainLoopAt(entries, index);
      if (token.type === "late") cut(token.write);
      else if (token.type === "fixed" && depth === 0 && token.text.length >= shortest) cut(new Stretch(token.text));
      else if (!loop) segment.push(token);
      else {
        cut();
        this.#pieces.push(program.addLoop(part, loop));
        index += loop.length - 1;
      }
    }
    cut();
  }

  /** True when no marker stands in the part, though a document may add to it. */
  get hasNoProgram(): boolean {
    return this.#pieces.every((piece) => typeof piece !== "number");
  }

  fill(state: RenderState): TextPiece[] {
    const filled: TextPiece[] = [];
    for (const piece of this.#pieces) {
      if (typeof piece === "number") for (const text of state.segments[piece]!.finish()) filled.push(text);
      else filled.push(typeof piece === "function" ? piece(state) : piece);
    }
    return filled;
  }
}

/** The tokens of an outermost `<#list>` that starts at the index and has no `<#else>`, `<#sep>` or `<#items>`. */
function plainLoopAt(entries: readonly NestedToken[], start: number): Token<RenderState>[] | undefined {
  const { token: open, depth } = entries[start]!;
  if (depth > 0 || open.type !== "tag" || open.name !== "list" || open.binds.length === 0) return undefined;
  const tokens: Token<RenderState>[] = [open];
  for (let index = start + 1; entries[index]?.depth; index++) {
    const { token, depth: inner } = entries[index]!;
    if (token.type === "late" || (token.type === "tag" && token.role === "branch" && inner === 1)) return undefined;
    tokens.push(token);
  }
  return tokens;
}
