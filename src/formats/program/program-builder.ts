import type { Token } from "../../language/host.js";
import { FreshText } from "../../package/zip/fresh-text.js";
import type { RenderState } from "./render-state.js";

type Tokens = readonly Token<RenderState>[];

/** The program that all parts share, segment by segment. Each method returns the number of the new segment. */
export class ProgramBuilder {
  readonly tokens: Token<RenderState>[] = [];
  #segments = 0;

  constructor(private readonly checkSize: (characters: number) => void) {}

  addSegment(part: string, tokens: Tokens): number {
    const index = this.#segments;
    this.#segments++;
    const segment = within("segment", part, tokens, (state, body) => {
      const text = new FreshText(state.forZip);
      state.segments[index] = text;
      state.part = part;
      text.append(body());
    });
    for (const token of segment) this.tokens.push(token);
    return index;
  }

  /** A loop that nothing around it reads hands its output over turn by turn. */
  addLoop(part: string, [open, ...rest]: Tokens): number {
    const index = this.#segments;
    const turn = within("turn", part, rest.slice(0, -1), (state, body) => {
      const text = state.segments[index]!;
      text.append(body());
      this.checkSize(text.length);
    });
    return this.addSegment(part, [open!, ...turn, rest.at(-1)!]);
  }
}

/** Puts tokens inside an action that takes their output. */
function within(
  name: string,
  part: string,
  tokens: Tokens,
  take: (state: RenderState, body: () => string) => void,
): Tokens {
  const run = ({ state }: { state: RenderState }, _: unknown, body: () => string): string => {
    take(state, body);
    return "";
  };
  const place = { location: part, source: "" };
  return [{ type: "action-start", action: { name, operands: [], run }, place }, ...tokens, { type: "action-end" }];
}
