import { didYouMean } from "../errors/did-you-mean.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { fault } from "./fault.js";
import type { Token } from "./host.js";
import { countUses, mapExpression } from "./map-expression.js";
import { matchBlocks, type Block } from "./match-blocks.js";
import type { Expression, Tag } from "./syntax.js";
import type { Branch, Macro, Node, Tree } from "./tree.js";

/** What encloses a token. */
interface Enclosure {
  depth: number;
  /** The `<#escape>` tags in force, outermost first. */
  escapes: Tag[];
  inMacro?: boolean;
  /** No jump leaves the body of a call. */
  inCall?: boolean;
  inLoop?: boolean;
  inSwitch?: boolean;
  awaitsItems?: boolean;
}

// Every later stage recurses once for each level, and an <#elseif> counts as one.
const DEEPEST_NESTING = 400;
const MOST_ESCAPE_COPIES = 16;

/** Turns tokens into a syntax tree, and reports each tag that stands where it cannot. */
export class TreeBuilder<State> {
  private at = 0;
  private readonly blocks = new Map<Tag, Block>();
  private readonly dividers = new Set<Token<State>>();
  private readonly macros = new Map<string, Macro<State>>();

  constructor(
    private readonly tokens: readonly Token<State>[],
    private readonly faults: Problem[],
  ) {
    // A copy of each tag keeps apart two that the host has made from one.
    this.tokens = tokens.map((token) => (token.type === "tag" ? { ...token } : token));
    const tags = this.tokens.filter((token) => token.type === "tag");
    for (const block of matchBlocks(tags, faults).blocks) {
      this.blocks.set(block.open, block);
      for (const tag of block.branches) if (tag.name !== "sep") this.dividers.add(tag);
      this.dividers.add(block.close);
      if (block.open.name === "macro") this.declare(block.open);
    }
  }

  build(): Tree<State> {
    const parts: Node<State>[][] = [];
    // Only tokens that the host has put out of order stop a sequence early.
    for (; this.at < this.tokens.length; this.at++) parts.push(this.sequence({ depth: 0, escapes: [] }));
    return { body: parts.flat(), macros: [...this.macros.values()] };
  }

  private refuse(tag: Tag, reason: string): [] {
    if (!tag.broken) this.faults.push(fault(tag.place, reason));
    return [];
  }

  private declare(tag: Tag): void {
    const name = tag.macro ?? "";
    const earlier = this.macros.get(name);
    // The same definition may arrive twice, from both branches of a text box or from a template included twice.
    if (earlier && earlier.place.source !== tag.place.source) {
      this.refuse(tag, `the macro ${name} is already defined at ${earlier.place.location}`);
    }
    const parameters = tag.binds.map((name) => ({ name, fallback: tag.expressions[tag.labels?.indexOf(name) ?? -1] }));
    this.macros.set(name, { name, isFunction: tag.isFunction ?? false, parameters, place: tag.place, body: [] });
  }

  /** Reads up to the next branch, closing tag or end of an action. */
  private sequence(outer: Enclosure): Node<State>[] {
    const around = { ...outer, depth: outer.depth + 1 };
    if (around.depth > DEEPEST_NESTING) {
      throw new DocgateError("LIMIT_EXCEEDED", `The template nests blocks more than ${DEEPEST_NESTING} deep.`);
    }
    const nodes: Node<State>[] = [];
    for (let token = this.tokens[this.at]; token; token = this.tokens[this.at]) {
      if (token.type === "action-end" || this.dividers.has(token)) break;
      this.at++;
      for (const node of this.read(token, around)) {
        const last = nodes.at(-1);
        if (node.type === "fixed" && last?.type === "fixed") last.text += node.text;
        else nodes.push(node);
      }
    }
    return nodes;
  }

  private read(token: Exclude<Token<State>, { type: "action-end" }>, around: Enclosure): Node<State>[] {
    if (token.type === "fixed") return token.text ? [{ ...token }] : [];
    if (token.type === "print") {
      return [{ ...token, expression: around.escapes.reduceRight(applyEscape, token.expression) }];
    }
    if (token.type === "tag") {
      const block = this.blocks.get(token);
      if (!block) return this.single(token, around);
      const nodes = this.block(block, around);
      const end = this.tokens.indexOf(block.close, this.at);
      if (end >= 0) this.at = end + 1;
      return nodes;
    }
    const { action, place } = token;
    if (token.type === "action") return [{ type: "action", action, place }];
    const body = this.sequence(around);
    if (this.tokens[this.at]?.type === "action-end") this.at++;
    else this.faults.push(fault(place, "a block starts outside this and ends inside it", "UNBALANCED_BLOCK"));
    return [{ type: "action", action, place, body }];
  }

  private branches({ open, branches }: Block, around: Enclosure): Branch<State>[] {
    return [open, ...branches.filter(({ name }) => name !== "sep")].map((tag, index) => {
      if (this.tokens[this.at] === tag) this.at++;
      const body = this.sequence({ ...around, depth: around.depth + (open.name === "if" ? index : 0) });
      const test = tag.name === "else" || tag.name === "default" ? undefined : tag.expressions[0];
      return { test: test && tag.broken ? { type: "boolean", value: true } : test, place: tag.place, body };
    });
  }

  private block(block: Block, around: Enclosure): Node<State>[] {
    const { open: tag } = block;
    const { place } = tag;
    // Nothing else reaches into the body of a macro, or of a call, from around it.
    const { depth, escapes } = around;
    switch (tag.name) {
      case "if":
      case "attempt":
        return [{ type: tag.name, place, branches: this.branches(block, around) }];
      case "switch": {
        const [head, ...branches] = this.branches(block, { ...around, inSwitch: true });
        const stray = head!.body.find((node) => node.type !== "fixed" && node.type !== "action");
        if (stray) this.faults.push(fault(stray.place, "nothing may stand between <#switch> and its first <#case>"));
        return [{ type: "switch", place, value: head!.test!, branches }];
      }
      case "list":
        return [this.list(block, around)];
      case "items": {
        const body = this.sequence({ ...around, inLoop: true, awaitsItems: false });
        if (around.awaitsItems) return [{ type: "items", place, variables: tag.binds, body }];
        return this.refuse(tag, 'it must stand in a <#list> that has no "as"');
      }
      case "sep":
        return this.sep(tag, around);
      case "assign":
      case "global":
      case "local": {
        const local = this.isLocal(tag, around);
        return [{ type: "capture", place, name: tag.binds[0]!, local, body: this.sequence(around) }];
      }
      case "macro":
        this.macros.get(tag.macro ?? "")!.body = this.sequence({ depth, escapes, inMacro: true });
        return [];
      case "call":
        return this.call(tag, this.sequence({ depth, escapes, inMacro: around.inMacro, inCall: true }));
      case "compress":
        return [{ type: "compress", place, body: this.sequence(around) }];
      case "escape":
        return this.sequence({ ...around, escapes: this.escapesWith(tag, around.escapes) });
      case "noescape":
        return this.sequence({ ...around, escapes: around.escapes.slice(0, -1) });
      case "comment":
        return [];
      case "columns":
        return this.refuse(tag, "it works only when typed inside a table cell in Word");
      default:
        return this.sequence(around);
    }
  }

  private list({ open, branches }: Block, around: Enclosure): Node<State> {
    const variables = open.binds;
    const loops = variables.length > 0 || open.broken;
    const body = this.sequence({ ...around, inLoop: loops || around.inLoop, awaitsItems: variables.length === 0 });
    const hasElse = branches.some(({ name }) => name === "else");
    if (hasElse) this.at++;
    const otherwise = hasElse ? this.sequence(around) : [];
    if (!loops && !this.holdsItems(open)) this.refuse(open, 'add "as" and a name for the item, or an <#items> inside');
    return { type: "list", place: open.place, source: open.expressions[0]!, variables, body, otherwise };
  }

  private holdsItems(open: Tag): boolean {
    const inside = this.tokens.slice(this.tokens.lastIndexOf(open, this.at), this.at);
    return inside.some((token) => token.type === "tag" && token.name === "items");
  }

  private sep(tag: Tag, around: Enclosure): Node<State>[] {
    const body = this.sequence(around);
    return around.inLoop ? [{ type: "sep", place: tag.place, body }] : this.refuse(tag, "it must stand in a loop");
  }

  private escapesWith(tag: Tag, outer: Tag[]): Tag[] {
    if (tag.broken) return outer;
    const escapes = [...outer, tag];
    const growth = (escape: Tag): number => Math.max(2, countUses(escape.expressions[0]!, escape.binds[0]!));
    if (escapes.reduce((copies, escape) => copies * growth(escape), 1) <= MOST_ESCAPE_COPIES) return escapes;
    return this.refuse(tag, "too many <#escape> rules apply at once");
  }

  private isLocal(tag: Tag, around: Enclosure): boolean {
    if (tag.name === "local" && !around.inMacro) this.refuse(tag, "it must stand in a <#macro>; use <#assign>");
    return tag.name === "local" && around.inMacro === true;
  }

  private single(tag: Tag, around: Enclosure): Node<State>[] {
    const { name, place, expressions } = tag;
    if (name === "sep" && tag.role === "branch") return around.inLoop ? this.sep(tag, around) : [];
    if (tag.role !== "single" || tag.broken) return [];
    switch (name) {
      case "assign":
      case "global":
      case "local": {
        const local = this.isLocal(tag, around);
        return expressions.map((value, index) => ({ type: "assign", place, name: tag.binds[index]!, local, value }));
      }
      case "break":
      case "continue":
        if (around.inLoop || (name === "break" && around.inSwitch)) return [{ type: "jump", place, jump: name }];
        return this.refuse(tag, `it must stand in a loop${name === "break" ? " or <#switch>" : ""}`);
      case "return":
      case "nested":
        if (!around.inMacro) return this.refuse(tag, "it must stand in a <#macro>");
        if (name === "return" && around.inCall) return this.refuse(tag, "it cannot stand inside a call of a macro");
        if (name === "nested") return [{ type: "nested", place, args: expressions }];
        return [{ type: "jump", place, jump: name, value: expressions[0] }];
      case "call":
        return this.call(tag, []);
      case "setting":
        return [{ type: "setting", place, name: tag.labels![0]!, value: expressions[0]! }];
      case "sheet":
        return this.refuse(tag, "it works only in a cell of an Excel template");
      case "layout":
        return this.refuse(tag, "it works only in the body of a Word template whose markers are typed");
      case "include":
      case "import":
      case "pagebreak":
        return this.refuse(tag, "it cannot be used here");
      default:
        return [];
    }
  }

  private call(tag: Tag, body: Node<State>[]): Node<State>[] {
    const { place, labels, expressions } = tag;
    const macro = this.macros.get(tag.macro ?? "");
    if (!macro && tag.macro === "compress") return [{ type: "compress", place, body }];
    if (!macro || tag.broken) {
      return this.refuse(tag, `there is no macro ${tag.macro}.${didYouMean(tag.macro ?? "", this.macros.keys())}`);
    }
    if (macro.isFunction) return this.refuse(tag, `it is a function; write \${${macro.name}(…)}`);
    const names = macro.parameters.map(({ name }) => name);
    const unknown = labels?.find((label) => !names.includes(label));
    if (unknown) return this.refuse(tag, `the macro has no parameter ${unknown}.${didYouMean(unknown, names)}`);
    if (expressions.length > names.length) return this.refuse(tag, "there are more values than parameters");
    const args = names.map((name, index) => expressions[labels ? labels.indexOf(name) : index]);
    const lacking = macro.parameters.find(({ fallback }, index) => !fallback && !args[index]);
    if (lacking) return this.refuse(tag, `the macro needs a value for ${lacking.name}`);
    return [{ type: "call", place, macro, args, binds: tag.binds, body }];
  }
}

function applyEscape(inner: Expression, { expressions: [rule], binds: [name] }: Tag): Expression {
  const group: Expression = { type: "group", inner };
  return mapExpression(rule!, (node) => (node.type === "variable" && node.name === name ? group : undefined));
}
