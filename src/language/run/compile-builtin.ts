import { createHash, isHash, LocalizedText, type Value } from "../../fields/value.js";
import { DATE_BUILTINS } from "../builtins/date-builtins.js";
import { groupsOf, LIST_BUILTINS } from "../builtins/list-builtins.js";
import { LIST } from "../builtins/needs.js";
import { PAYMENT_BUILTINS } from "../builtins/payment-builtins.js";
import { searchPattern } from "../builtins/search.js";
import { isHostBuiltin, isLoopBuiltin, SIGNATURES, takesLambda } from "../builtins/signatures.js";
import { TEXT_BUILTINS } from "../builtins/text-builtins.js";
import { VALUE_BUILTINS } from "../builtins/value-builtins.js";
import { formatsFor } from "../format/formats.js";
import { ISO_BUILTINS } from "../format/iso-style.js";
import { patternKind } from "../format/pattern-kind.js";
import type { ExpressionOf } from "../syntax.js";
import { Exact, isNumber } from "./arithmetic.js";
import { asBoolean, asList } from "./coerce.js";
import { watchBuiltin } from "./doubts.js";
import { Failure } from "./failure.js";
import { watchNearMisses } from "./near-misses.js";
import type { OperandCompiler } from "./operand-compiler.js";
import { remembered } from "./remembered.js";
import { Loop, type Evaluate } from "./run.js";
import { bind, findBinding } from "./scope.js";

type Builtin = ExpressionOf<"builtin">;

const IMPLEMENTATIONS = new Map(
  Object.entries({ ...TEXT_BUILTINS, ...LIST_BUILTINS, ...VALUE_BUILTINS, ...DATE_BUILTINS, ...PAYMENT_BUILTINS }),
);

const HOST_MARKERS: Record<string, string> = {
  qr: "a picture marker",
  barcode: "a picture marker",
  epc_qr: "a picture marker",
  width: "an @{…} marker",
  height: "an @{…} marker",
  rich: "a ${…} marker",
  markdown: "a ${…} marker",
};

const OF_LOOP: Record<string, (loop: Loop) => Value> = {
  index: ({ index }) => new Exact(index),
  counter: ({ index }) => new Exact(index + 1),
  has_next: ({ index, size }) => index + 1 < size,
  is_first: ({ index }) => index === 0,
  is_last: ({ index, size }) => index + 1 === size,
  is_odd_item: ({ index }) => index % 2 === 0,
  is_even_item: ({ index }) => index % 2 === 1,
  item_parity: ({ index }) => (index % 2 === 0 ? "odd" : "even"),
};

/** They look at a list and keep nothing of it. */
const ONLY_LOOKING = new Set(["size", "seq_contains", "seq_index_of", "first", "last"]);

export function compileBuiltin(node: Builtin, compiler: OperandCompiler): Evaluate {
  const evaluate = compileOnce(node, compiler);
  const readsAll = SIGNATURES.get(node.name)!.target === LIST && !ONLY_LOOKING.has(node.name);
  return readsAll ? remembered(node, evaluate, compiler) : evaluate;
}

function compileOnce(node: Builtin, compiler: OperandCompiler): Evaluate {
  const { name } = node;
  if (isHostBuiltin(name)) {
    return compiler.site.refuse(`?${name} works only as the last step of ${HOST_MARKERS[name] ?? "a ${…} marker"}`);
  }
  if (isLoopBuiltin(name)) return ofLoop(node, compiler);
  if (takesLambda(name)) return withLambda(node, compiler);
  if (name === "has_content" || name === "truthy") {
    const target = compiler.guarded(node.target);
    const test = name === "truthy" ? isTruthy : hasContent;
    return (run) => test(target(run));
  }
  if (name === "then") {
    const test = compiler.as(node.target, asBoolean);
    const [yes, no] = node.args.map((arg) => compiler.within({ conditional: true }).demand(arg));
    return (run) => (test(run) ? yes!(run) : no!(run));
  }

  compiler.site.check(() => checkLiterals(node));
  const apply = watchBuiltin(node, IMPLEMENTATIONS.get(name)!, compiler.site);
  const onlyLooks = ONLY_LOOKING.has(name) && node.target.type === "variable";
  const target = (onlyLooks ? compiler.within({ onlyLooks }) : compiler).demand(node.target);
  const candidates = name === "seq_contains" && node.target.type === "list" ? node.target.items : [];
  const [first, second, third] = node.args.map((arg) =>
    watchNearMisses(arg, compiler.demand(arg), candidates, compiler),
  );
  return (run) => {
    const value = target(run);
    try {
      return apply(run, value, first?.(run), second?.(run), third?.(run));
    } catch (error) {
      throw compiler.blame(run, error, node);
    }
  };
}

/** The flags of `?replace`, `?split` or `?matches`. */
export function flagsOf({ name, args }: Builtin): Builtin["args"][number] | undefined {
  if (name === "replace") return args[2];
  if (name === "split") return args[1];
  if (name !== "matches") return undefined;
  const [, flags = { type: "string", value: "" }] = args;
  return flags.type === "string" ? { type: "string", value: `${flags.value}r` } : flags;
}

function checkLiterals(node: Builtin): void {
  const [first, second] = node.args;
  const flags = flagsOf(node);
  if (flags) {
    if (flags.type !== "string") throw new Failure("the flags must be plain text in quotes");
    if (first!.type === "string") searchPattern(first!.value, flags.value);
    else if (flags.value.includes("r")) throw new Failure("a regular expression must be plain text in quotes");
  }
  if (first?.type !== "string") return;
  if (node.name === "string" && !second) patternKind(first.value);
  if (ISO_BUILTINS.get(node.name)?.zone === "argument") formatsFor().with("time_zone", first.value);
  if (node.name === "currency" || node.name === "words") formatsFor().currency(first.value);
  if (node.name === "date" || node.name === "time" || node.name === "datetime") formatsFor().dateParser(first.value);
}

function hasContent(value: Value): boolean {
  if (typeof value === "string" || Array.isArray(value)) return value.length > 0;
  if (value instanceof LocalizedText) return value.texts.size > 0;
  return isHash(value) ? Object.values(value).some((member) => member !== undefined) : value !== undefined;
}

function isTruthy(value: Value): boolean {
  if (isNumber(value)) return !value.isZero();
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function ofLoop({ target, name, args }: Builtin, compiler: OperandCompiler): Evaluate {
  const binding = target.type === "variable" ? findBinding(compiler.scope, target.name) : undefined;
  if (!binding?.counts) {
    return compiler.site.refuse(`?${name} works only on the variable of a <#list>, or the list of a repeated row`);
  }
  const { slot } = binding;
  const read = OF_LOOP[name];
  if (read) return (run) => read(run.frame.loops[slot]!);
  const cycle = args.map((arg) => compiler.demand(arg));
  return (run) => cycle[run.frame.loops[slot]!.index % cycle.length]!(run);
}

function withLambda({ target, name, args: [lambda] }: Builtin, compiler: OperandCompiler): Evaluate {
  if (lambda?.type !== "lambda") return compiler.site.refuse(`?${name} takes a lambda, such as x -> x.done`);
  const { scope } = compiler;
  const slot = scope.depth;
  const list = compiler.as(target, asList);
  const source = { expression: target, scope: { ...scope, depth: slot + 1 } };
  const inner = compiler.within({
    ...bind(scope, { name: lambda.parameter, slot, counts: false, source }),
    conditional: true,
  });
  const keepsAnswers = name === "map" || name === "group_by";
  const body = keepsAnswers ? inner.demand(lambda.body) : inner.as(lambda.body, asBoolean);

  return (run) => {
    const items = list(run);
    const loop = new Loop(items);
    run.frame.loops[slot] = loop;
    const results: Value[] = [];
    const failures: Failure[] = [];
    for (; loop.index < items.length; loop.index++) {
      run.turn();
      const item = items[loop.index];
      loop.item = item;
      try {
        const answer = body(run);
        if (keepsAnswers) results.push(answer);
        else if (answer && name !== "drop_while") results.push(item);
        else if (!answer && name === "take_while") break;
        else if (!answer && name === "drop_while" && failures.length === 0) return items.slice(loop.index);
      } catch (error) {
        // Going on finds the other items that lack a value.
        if (!(error instanceof Failure) || scope.lenient) throw error;
        failures.push(error);
      }
    }
    if (failures.length > 0) throw Failure.of(failures);
    if (name !== "group_by") return results;
    return groupsOf(run, items, results).map((group) => Object.assign(createHash(), group));
  };
}
