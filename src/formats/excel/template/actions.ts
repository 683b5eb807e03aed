import type { Value } from "../../../fields/value.js";
import type { ActionContext, Operand, Token } from "../../../language/host.js";
import type { Place, Tag } from "../../../language/syntax.js";
import type { RenderState } from "../../program/render-state.js";
import type { Draft, Tokens } from "./draft.js";
import type { Recording } from "./recording.js";

export type Context = ActionContext<RenderState>;

// The actions keep only the recording's key, so that a compiled template does not hold on to its draft.
type Recorder = Pick<Draft, "recording">;

const NOWHERE: Place = { location: "the template", source: "" };

/** An action that only records. */
export function step({ recording }: Recorder, name: string, run: (recording: Recording) => void): Token<RenderState> {
  const record = ({ state }: Context): string => {
    run(state.recall(recording));
    return "";
  };
  const action = { name, operands: [], run: record };
  return { type: "action", action, place: NOWHERE };
}

/** An action with values. What it returns becomes part of the text around it. */
export function withValues(
  { recording }: Recorder,
  name: string,
  place: Place,
  operands: Operand[],
  run: (recording: Recording, values: Value[], context: Context) => string | void,
): Token<RenderState> {
  const perform = (context: Context, values: Value[]): string =>
    run(context.state.recall(recording), values, context) ?? "";
  return { type: "action", action: { name, operands, run: perform }, place };
}

/** Takes the text that the tokens give. */
export function capture(
  { recording }: Recorder,
  place: Place,
  tokens: Tokens,
  take: (recording: Recording, text: string, context: Context) => void,
): Tokens {
  const run = (context: Context, _: Value[], body: () => string): string => {
    take(context.state.recall(recording), body(), context);
    return "";
  };
  return [
    { type: "action-start", action: { name: "text", operands: [], run }, place },
    ...tokens,
    { type: "action-end" },
  ];
}

export function closingTag(open: Tag): Tag {
  return { ...open, role: "close", expressions: [], binds: [] };
}
