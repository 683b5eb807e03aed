import { getOrAdd } from "../collections/get-or-add.js";
import type { Action, Writer } from "./host.js";
import type { Expression, Place } from "./syntax.js";

export interface Branch<State> {
  /** Absent for `else` and `default`. */
  test?: Expression;
  place: Place;
  body: Node<State>[];
}

export interface Macro<State> {
  name: string;
  isFunction: boolean;
  parameters: { name: string; fallback?: Expression }[];
  place: Place;
  body: Node<State>[];
}

export type Jump = "break" | "continue" | "return";

export type Node<State> =
  | { type: "fixed"; text: string }
  | ({ place: Place } & (
      | { type: "print"; expression: Expression; write: Writer<State>; markupSample?: string }
      | { type: "if" | "attempt"; branches: Branch<State>[] }
      | { type: "switch"; value: Expression; branches: Branch<State>[] }
      /** Two variables run over a map. Without any, the body runs once and holds an "items" node. */
      | { type: "list"; source: Expression; variables: string[]; body: Node<State>[]; otherwise: Node<State>[] }
      | { type: "items"; variables: string[]; body: Node<State>[] }
      | { type: "sep" | "compress"; body: Node<State>[] }
      /** The `value` is what a function returns. */
      | { type: "jump"; jump: Jump; value?: Expression }
      | { type: "assign"; name: string; local: boolean; value: Expression }
      | { type: "capture"; name: string; local: boolean; body: Node<State>[] }
      /** `args` is in the order of the macro's parameters. */
      | { type: "call"; macro: Macro<State>; args: (Expression | undefined)[]; binds: string[]; body: Node<State>[] }
      | { type: "nested"; args: Expression[] }
      | { type: "setting"; name: string; value: Expression }
      | { type: "action"; action: Action<State>; body?: Node<State>[] }
    ));

export type NodeOf<State, Type extends Node<State>["type"]> = Node<State> & { type: Type };

export interface Tree<State> {
  body: Node<State>[];
  macros: Macro<State>[];
}

/** The sequences of nodes directly inside a node. */
export function bodiesOf<State>(node: Node<State>): Node<State>[][] {
  if ("branches" in node) return node.branches.map((branch) => branch.body);
  if (node.type === "list") return [node.body, node.otherwise];
  return "body" in node && node.body ? [node.body] : [];
}

export function* descendants<State>(body: readonly Node<State>[]): Generator<Node<State>> {
  const pending = [body];
  for (let nodes = pending.pop(); nodes; nodes = pending.pop()) {
    for (const node of nodes) {
      yield node;
      for (const inner of bodiesOf(node)) pending.push(inner);
    }
  }
}

/** Whether a `<#list>`, or its `<#items>`, names a key and a value. */
export function isOverMap<State>(list: NodeOf<State, "list">): boolean {
  if (list.variables.length > 0) return list.variables.length > 1;
  return [...descendants(list.body)].find((node) => node.type === "items")?.variables.length === 2;
}

const JUMPS = new WeakMap<object, ReadonlySet<Jump>>();

/** The jumps that may leave a node, and so skip what follows it. */
export function jumpsFrom<State>(node: Node<State>): ReadonlySet<Jump> {
  return getOrAdd(JUMPS, node, () => findJumps(node));
}

function findJumps<State>(node: Node<State>): Set<Jump> {
  if (node.type === "jump") return new Set([node.jump]);
  const jumps = new Set<Jump>();
  for (const body of bodiesOf(node)) {
    const isLoop = node.type === "items" || (node.type === "list" && node.variables.length > 0 && body === node.body);
    for (const jump of body.flatMap((child) => [...jumpsFrom(child)])) {
      const ends = jump === "break" ? isLoop || node.type === "switch" : jump === "continue" && isLoop;
      if (!ends) jumps.add(jump);
    }
  }
  return jumps;
}

/** The names that `<#local>`, or else `<#assign>`, sets anywhere in the nodes. */
export function assignedNames<State>(body: readonly Node<State>[], local: boolean): string[] {
  return [...descendants(body)].flatMap((node) => ("local" in node && node.local === local ? [node.name] : []));
}

/** The expressions that a node itself evaluates. */
export function expressionsOf<State>(node: Node<State>): Expression[] {
  if (node.type === "print") return [node.expression];
  if (node.type === "list") return [node.source];
  if (node.type === "action") return node.action.operands.map(({ expression }) => expression);
  const args = "args" in node ? node.args : "branches" in node ? node.branches.map(({ test }) => test) : [];
  return ["value" in node ? node.value : undefined, ...args].filter((expression) => expression !== undefined);
}
