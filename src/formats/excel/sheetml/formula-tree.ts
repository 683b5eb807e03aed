import { parse } from "@borgar/fx/xlsx";
import type { Formula } from "./formula.js";

/** The nodes of fx's tree that are understood. */
export type Node =
  | { type: "Literal"; value: string | number | boolean }
  | { type: "ErrorLiteral"; value: string }
  | { type: "ReferenceIdentifier"; value: string; kind: string }
  | { type: "UnaryExpression" | "BinaryExpression"; operator: string; arguments: Node[] }
  | { type: "CallExpression"; callee: { name?: string }; arguments: (Node | null)[] }
  | { type: "ArrayExpression"; elements: Node[][] };

/** Undefined when fx cannot parse it. */
export function parseFormula({ tokens }: Formula): Node | undefined {
  try {
    return parse(tokens, { permitArrayRanges: false }) as Node;
  } catch {
    return undefined;
  }
}

/** The number of the formula's reference that a node stands for. */
export function referenceIndex(node: Node): number | undefined {
  return node.type === "ReferenceIdentifier" && node.kind === "range" ? Number(node.value.slice(1)) - 1 : undefined;
}
