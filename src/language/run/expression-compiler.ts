import { createHash, isHash, memberOf, passingMemberOf, type Value } from "../../fields/value.js";
import { markLiteral, plain } from "../literal-markup.js";
import { childrenOf, ungroup } from "../map-expression.js";
import { describeUnknownCall } from "../parse/make-call.js";
import type { Expression, ExpressionOf } from "../syntax.js";
import { checkDigits, Exact, isNumber, plainNumber } from "./arithmetic.js";
import { asBoolean, asInteger, asList, asNumber, wrongKind } from "./coerce.js";
import { compileBinary } from "./compile-binary.js";
import { compileBuiltin } from "./compile-builtin.js";
import { ABSENT, Failure, MISSING, unlessFailing } from "./failure.js";
import { callFunction } from "./flow-helpers.js";
import { MarkerReporter } from "./marker-reporter.js";
import { rangeItems, rangeLoop, slice } from "./range.js";
import { Loop, type Evaluate, type Run } from "./run.js";
import { asLoopBuiltin, findBinding, type Scope } from "./scope.js";

const NEVER_MISSING = new Set(["string", "number", "boolean", "list", "hash", "binary", "unary", "exists", "range"]);

/** V8 finds a property quickly only by a string that is itself a key. */
const asKey = (name: string): string => Object.keys({ [name]: true })[0]!;

/** Turns the expressions of one marker into closures. */
export class ExpressionCompiler {
  constructor(
    readonly site: MarkerReporter,
    readonly scope: Scope,
  ) {}

  within(changes: Partial<Scope>): ExpressionCompiler {
    return new ExpressionCompiler(this.site, { ...this.scope, ...changes });
  }

  /** Fails where the value is missing. */
  demand(expression: Expression): Evaluate {
    const evaluate = this.optional(expression);
    if (NEVER_MISSING.has(expression.type)) return evaluate;
    const demanded: Evaluate = (run) => evaluate(run) ?? this.blankOrMissing(run, expression);
    const isField = expression.type === "variable" || expression.type === "member";
    if (isField && !this.scope.conditional && !this.scope.lenient) this.site.demands.push(demanded);
    return demanded;
  }

  /** Demands a value, and blames the expression's data when it does not convert. */
  as<Result>(expression: Expression, convert: (value: Value) => Result): Evaluate<Result> {
    const evaluate = this.demand(expression);
    return (run) => {
      const value = evaluate(run);
      try {
        return convert(value);
      } catch (error) {
        throw this.blame(run, error, expression);
      }
    };
  }

  /** The left side of `!` or `??`. In parentheses, any step of it may be missing. */
  guarded(expression: Expression): Evaluate {
    // A null item keeps its place in a list, so `item.note!` covers the item too.
    const holder = expression.type === "member" ? expression.target : undefined;
    if (holder?.type === "variable" && findBinding(this.scope, holder.name)) {
      return this.within({ lenient: true }).optional(expression);
    }
    if (expression.type !== "group") {
      // Inside other parentheses, a missing object must still reach their default and not this one.
      return (this.scope.lenient ? this.within({ lenient: false, conditional: true }) : this).optional(expression);
    }
    const evaluate = this.within({ lenient: true }).optional(expression);
    return (run) => {
      try {
        return evaluate(run);
      } catch (error) {
        if (error instanceof Failure && error.code === MISSING) return undefined;
        throw error;
      }
    };
  }

  loop(source: Expression): Evaluate<Loop> {
    const range = ungroup(source);
    if (range.type !== "range") return this.as(source, (list) => new Loop(asList(list)));
    const from = this.as(range.from, asInteger);
    const to = range.to && this.as(range.to, asInteger);
    return (run) => rangeLoop(from(run), to?.(run), range.end);
  }

  /** Gives undefined where the last step is missing. */
  optional(node: Expression): Evaluate {
    switch (node.type) {
      case "variable":
        return this.variable(asKey(node.name));
      case "member":
        return this.member(node.target, asKey(node.name));
      case "index":
        return this.index(node);
      case "builtin":
        return compileBuiltin(node, this);
      case "call":
        return this.call(node);
      case "binary":
        return compileBinary(node, this);
      case "group":
        return this.optional(node.inner);
      case "default": {
        const target = this.guarded(node.target);
        const fallback = node.fallback && this.within({ conditional: true }).optional(node.fallback);
        return fallback ? (run) => target(run) ?? fallback(run) : (run) => target(run) ?? "";
      }
      case "exists": {
        const target = this.guarded(node.target);
        return (run) => target(run) !== undefined;
      }
      case "unary":
        if (node.operator === "!") return this.as(node.operand, (value) => !asBoolean(value));
        return this.as(node.operand, node.operator === "+" ? asNumber : (value) => asNumber(value).neg());
      case "string":
        return constant(this.site.compilation.literalsAreMarkup ? markLiteral(node.value) : node.value);
      case "number":
        return constant(checkDigits(new Exact(node.digits)));
      case "boolean":
        return constant(node.value);
      case "list": {
        const items = node.items.map((item) => this.demand(item));
        return (run) => items.map((item) => item(run));
      }
      case "hash": {
        const entries = node.entries.map(({ name, value }) => [name, this.demand(value)] as const);
        return (run) => {
          const hash = createHash();
          for (const [name, value] of entries) hash[name] = value(run);
          return hash;
        };
      }
      case "range": {
        if (!node.to) return this.site.refuse("a range with no end can only be listed, or slice a list or text");
        const range = this.loop(node);
        return (run) => rangeItems(run, range(run));
      }
      case "special":
        if (node.name === "now") return (run) => run.now;
        return ({ formats: { locale } }) => (node.name === "lang" ? locale.split("-")[0] : locale.replaceAll("-", "_"));
      case "each":
        return this.site.refuse("[] repeats a table row, so it works only in one; elsewhere use <#list>");
      case "lambda":
        return this.site.refuse("a lambda works only in ?filter and ?map");
    }
  }

  /** Inside `(…)!`, a missing value must still reach the default. */
  blankOrMissing(run: Run, expression: Expression): "" {
    return this.site.compilation.asFreeMarker && !this.scope.lenient ? "" : this.missing(run, expression);
  }

  private missing(run: Run, expression: Expression): never {
    const failure = new Failure(
      ungroup(expression).type === "builtin" ? "the list has no item to give" : ABSENT,
      MISSING,
    );
    throw this.scope.lenient ? failure : this.blame(run, failure, expression);
  }

  /** Gives a failure the path of the first data in the expression, unless it has one. */
  blame(run: Run, error: unknown, expression: Expression): unknown {
    if (error instanceof Failure && !this.scope.peeking) error.path ??= this.pathOf(run, expression);
    return error;
  }

  pathOf(run: Run, node: Expression): string | undefined {
    if (node.type === "variable") return this.pathOfVariable(run, node.name, this.peek(run, node));
    if (node.type === "member" || node.type === "index") {
      const holder = this.peek(run, node.target);
      const above = run.paths.of(holder);
      if (holder === undefined || above === undefined)
        return run.paths.of(this.peek(run, node)) ?? this.pathOf(run, node.target);
      if (node.type === "member") return `${above}.${node.name}`;
      const index = this.peek(run, node.index);
      if (typeof index === "string") return `${above}.${plain(index)}`;
      return isNumber(index) ? `${above}[${asInteger(index)}]` : above;
    }
    if (node.type === "default" && this.peek(run, node.target) === undefined && node.fallback) {
      return this.pathOf(run, node.fallback) ?? this.pathOf(run, node.target);
    }
    for (const child of node.type === "lambda" ? [] : childrenOf(node)) {
      const path = this.pathOf(run, child);
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** The value of an expression, for a message. */
  private peek(run: Run, node: Expression): Value {
    const site = new MarkerReporter(this.site.place, { ...this.site.compilation, faults: [] });
    return unlessFailing(() => new ExpressionCompiler(site, { ...this.scope, peeking: true }).optional(node)(run));
  }

  private pathOfVariable(run: Run, name: string, value: Value): string | undefined {
    const binding = findBinding(this.scope, name);
    if (!binding) return value === run.data[name] ? name : run.paths.of(value);
    const { items, index, item, map } = run.frame.loops[binding.slot]!;
    if (map) return run.paths.of(map)?.concat(`.${String(item)}`);
    const list = run.paths.of(items);
    if (list !== undefined) return `${list}[${index}]`;
    const { source } = binding;
    const origin = source && new ExpressionCompiler(this.site, source.scope);
    return run.paths.of(value) ?? origin?.pathOf(run, source!.expression);
  }

  private variable(name: string): Evaluate {
    const { scope } = this;
    const { slot, isValue } = findBinding(scope, name) ?? {};
    if (slot !== undefined && !isValue) return (run) => run.frame.loops[slot]!.item;
    if (slot !== undefined) {
      return (run) => {
        const { map, item } = run.frame.loops[slot]!;
        return memberOf(map!, item as string);
      };
    }
    const legacy = asLoopBuiltin(name, (variable) => findBinding(scope, variable)?.counts === true);
    if (legacy) return this.optional(legacy);
    const [local, assigned] = [scope.locals?.get(name), scope.assigned.get(name)];
    const outer: Evaluate =
      assigned === undefined
        ? (run) => memberOf(run.data, name)
        : (run) => run.assigned[assigned] ?? memberOf(run.data, name);
    const read: Evaluate = local === undefined ? outer : (run) => run.frame.locals[local] ?? outer(run);
    if (scope.onlyLooks || (local === undefined && assigned === undefined)) return read;
    return (run) => {
      const value = read(run);
      run.unshared?.delete(value);
      return value;
    };
  }

  private member(target: Expression, name: string): Evaluate {
    const { lenient, passing } = this.scope;
    const read = passing ? passingMemberOf : memberOf;
    const { asFreeMarker } = this.site.compilation;
    const otherwise = (run: Run, holder: Value): undefined => {
      if (holder === undefined) return lenient || asFreeMarker ? undefined : this.missing(run, target);
      if (holder === "") return undefined;
      throw this.blame(run, wrongKind("an object", holder), target);
    };
    // `item.name` is most of what a large document evaluates.
    const binding = target.type === "variable" ? findBinding(this.scope, target.name) : undefined;
    if (binding && !binding.isValue) {
      const { slot } = binding;
      return (run) => {
        const { item } = run.frame.loops[slot]!;
        return isHash(item) ? read(item, name) : otherwise(run, item);
      };
    }
    const evaluate = this.optional(target);
    return (run) => {
      const holder = evaluate(run);
      return isHash(holder) ? read(holder, name) : otherwise(run, holder);
    };
  }

  private call({ name, args }: ExpressionOf<"call">): Evaluate {
    const callee = this.scope.functions.get(name);
    if (!callee) return this.site.refuse(describeUnknownCall(name, this.scope.functions.keys()));
    if (args.length < callee.least) return this.site.refuse(`${name} needs more values`);
    if (args.length > callee.fallbacks.length)
      return this.site.refuse(`there are more values than ${name} has parameters`);
    // Seeking the path of a failure must not run the function's assignments again.
    if (this.scope.peeking) return () => undefined;
    const values = args.map((arg) => this.within({ passing: false }).optional(arg));
    return (run) => callFunction(run, callee, values);
  }

  private index(node: ExpressionOf<"index">): Evaluate {
    const target = this.demand(node.target);
    const range = ungroup(node.index);
    const key = range.type === "range" ? this.loop(range) : this.demand(node.index);
    return (run) => {
      const [whole, at] = [target(run), key(run)];
      try {
        if (typeof at === "string" && (isHash(whole) || whole === ""))
          return whole ? memberOf(whole, plain(at)) : undefined;
        if (isHash(whole) && !(at instanceof Loop) && isNumber(at)) return memberOf(whole, plainNumber(at));
        const sequence = Array.isArray(whole) ? whole : run.formats.text(whole);
        if (at instanceof Loop) {
          run.spend(Array.isArray(whole) ? whole.length : 0);
          return slice(sequence, at, (range as ExpressionOf<"range">).end);
        }
        if (typeof sequence !== "string" || whole === "") return sequence[asInteger(at)];
        return slice(sequence, rangeLoop(asInteger(at), asInteger(at), "inclusive"), "inclusive");
      } catch (error) {
        throw this.blame(run, error, node.target);
      }
    };
  }
}

function constant(value: Value): Evaluate {
  return () => value;
}
