import type { Json } from "../../fields/field.js";
import { coverElements } from "../document/blocks.js";
import { quote } from "../expressions/filters.js";
import { enclosing, NotCarried, type Expression, type Print, type Statement, type Step, type Tag } from "../model.js";
import { covered, ExpressionWriter } from "./expression-writer.js";
import { isRecord, Scopes, type DataScope, type Uses, type Value } from "./scopes.js";

export interface Written {
  step: Step;
  markup: string;
  notes: string[];
  isCarried: boolean;
}

export interface WriteOptions {
  samples: readonly Json[];
  filters: ReadonlyMap<string, string>;
  engineFilters: readonly string[];
  pictures: readonly string[];
  hasStrictScopes: boolean;
  /** Every word of the tags. A loop variable must hide none of them. */
  words: ReadonlySet<string>;
  uses: Uses;
}

interface Block {
  /** Absent when the opening tag was not carried. */
  end?: string;
  scope?: DataScope;
}

export const NOT_CARRIED = "?not_carried";
const HALF_UP = '<#setting rounding_mode="halfUp">';
const PICTURE = /^(?:data:image\/|iVBORw0KGgo|\/9j\/)/;

/** There is no such built-in, so an upload refuses it. */
const refusal = ({ source }: Tag): string => `\${${quote(source.trim().replace(/["“”]/g, "'"))}${NOT_CARRIED}}`;

/** `{.}` or `{$index}`. */
function usesItem({ statement }: Step): boolean {
  return "value" in statement && (statement.value.type === "context" || statement.value.type === "turn");
}

/** Writes the steps of one part as docgate's markers and tags. */
export class MarkerWriter {
  readonly #scopes: Scopes;
  readonly #expressions: ExpressionWriter;
  readonly #blocks: Block[] = [];
  #notes: string[] = [];

  constructor(
    private readonly steps: readonly Step[],
    private readonly options: WriteOptions,
  ) {
    const note = (text: string): void => void this.#notes.push(text);
    this.#scopes = new Scopes(options.samples, options.uses, options.hasStrictScopes, note);
    this.#expressions = new ExpressionWriter(this.#scopes, options.filters, options.engineFilters, note);
  }

  write(): Written[] {
    return this.steps.map((step) => {
      this.#notes = step.note ? [step.note] : [];
      if (step.role === "open") this.#blocks.push({});
      try {
        return { step, markup: this.#statement(step), notes: this.#notes, isCarried: true };
      } catch (error) {
        if (!(error instanceof NotCarried)) throw error;
        return { step, markup: refusal(step.tag), notes: [error.message], isCarried: false };
      }
    });
  }

  #statement(step: Step): string {
    const { statement } = step;
    switch (statement.type) {
      case "refused":
        throw new NotCarried(statement.reason);
      case "markup":
        return statement.text;
      case "print":
        return (statement.roundsHalfUp ? HALF_UP : "") + this.#print(statement);
      case "paint":
        return `\${""?${statement.builtin}(${covered(this.#expressions.value(statement.colour).code)}!"")}`;
      case "link": {
        const [url, label] = [statement.url, statement.label].map((part) => this.#expressions.value(part).code);
        return `\${${url}?link(${label})}`;
      }
      case "assign":
        return `<#assign ${statement.name} = ${covered(this.#expressions.value(statement.value).code)}!>`;
      case "if":
        return this.#if(step, this.#expressions.condition(statement.test));
      case "list":
        return this.#list(step, statement);
      case "with":
        return this.#with(step, this.#expressions.meanings(statement.value)[0]!);
      case "section":
        return this.#section(step, statement.value);
      case "elseif":
        this.#leave(this.#blocks.at(-1)!);
        return `<#elseif ${this.#expressions.condition(statement.test)}>`;
      case "else":
        this.#leave(this.#blocks.at(-1)!);
        return "<#else>";
      case "end":
        return this.#leave(this.#blocks.pop()!);
    }
  }

  #enter(end: string, scope?: DataScope): void {
    Object.assign(this.#blocks.at(-1)!, { end, scope });
    if (scope) this.#scopes.open.push(scope);
  }

  #leave(block: Block): string {
    if (block.scope) this.#scopes.open.pop();
    block.scope = undefined;
    if (!block.end) throw new NotCarried("its opening tag is not carried");
    return block.end;
  }

  #print({ value, as, symbology, skipsObjects }: Print): string {
    const meanings = this.#expressions.meanings(value);
    const { path = "", samples, code: own } = meanings[0]!;
    if (own === "") throw new NotCarried("it prints the current item, and stands in no loop");
    if (skipsObjects && this.options.uses.objects.has(path)) return "";
    this.options.uses.printed.add(path);
    if (symbology) return `@{(${covered(own)}!)?barcode(${quote(symbology)})}`;
    const isPicture =
      this.options.pictures.some((name) => path === name || path.endsWith(`.${name}`)) ||
      samples.some((sample) => typeof sample === "string" && PICTURE.test(sample));
    if (as === "picture" || isPicture) {
      if (samples.some(isRecord)) this.#notes.push(`the data changes: send ${path} as Base64`);
      return `@{${covered(own)}!}`;
    }
    const code = meanings.map((meaning) => `${covered(this.#printable(meaning))}!`).join("");
    if (as === "rich") this.#notes.push(`the data changes: send HTML for ${path || own}`);
    return as ? `\${(${code})?${as}}` : `\${${code}}`;
  }

  /** A field is a list, an object or text, but never two of them. */
  #printable({ code, path }: Value): string {
    const { objects, lists } = this.options.uses;
    if (path && objects.has(path) && !lists.has(path)) {
      this.#notes.push(`the data changes: ${path} is an object, so send what it prints as ${path}.text`);
      return `${code}.text`;
    }
    if (!path || !lists.has(path)) return code;
    const items = this.#printable({ code: "each", path: `${path}[]`, samples: [] });
    this.#notes.push(`${path} is a list, and is printed with commas`);
    return `${code}${items === "each" ? "" : `?map(each -> ${items})`}?join(", ")`;
  }

  #if(step: Step, condition: string, scope?: DataScope): string {
    const isCell = step.covers === "cells";
    this.#enter(isCell ? "</#columns>" : "</#if>", scope);
    return isCell ? `<#columns ${condition}?then([1], []) as ${this.#variable("shown")}>` : `<#if ${condition}>`;
  }

  #with(step: Step, item: Value): string {
    const test = item.samples.every(isRecord) ? "??" : "?truthy";
    return this.#if(step, covered(item.code) + test, { item, isLoop: false });
  }

  #list(step: Step, { list, variable, key, isUnnamed }: Extract<Statement, { type: "list" }>): string {
    const value = this.#expressions.meanings(list)[0]!;
    if (value.code === "") throw new NotCarried("the data must be an object. Send the list as one of its fields");
    const own = variable && !isUnnamed ? variable.replace(/^\$/, "") : this.#variable(value.path ?? "");
    const directive = step.covers === "cells" ? "columns" : "list";
    const item = key ? { code: own, samples: [] } : this.#scopes.item(value, own);
    this.#enter(`</#${directive}>`, { item, name: variable, isLoop: true });
    if (key) return `<#${directive} ${covered(value.code)}!{} as ${key}, ${own}>`;
    return `<#${directive} ${covered(value.code)}![] as ${own}>`;
  }

  #variable(listPath: string): string {
    const list = /[\p{L}_][\p{L}\p{N}_]*$/u.exec(listPath)?.[0] ?? "items";
    const singular = list.replace(/(?<=..)ies$/, "y").replace(/(?<=..[^su])s$/, "");
    const isTaken = (name: string): boolean =>
      this.options.words.has(name) || this.#scopes.open.some(({ item }) => item.code === name);
    let name = isTaken(singular) ? `${singular}Item` : singular;
    for (let number = 2; isTaken(name); number++) name = `${singular}Item${number}`;
    return name;
  }

  #filtersList(expression: Expression): boolean {
    const [target] = expression.type === "call" && this.options.filters.has(expression.name) ? expression.args : [];
    return (
      target !== undefined && (this.#filtersList(target) || this.#expressions.value(target).samples.some(Array.isArray))
    );
  }

  #section(step: Step, expression: Expression): string {
    const value = this.#expressions.meanings(expression)[0]!;
    const samples = value.samples.filter((sample) => sample !== null);
    const asList = (): string => {
      if (step.loopCovers) coverElements(step, step.partner!, step.loopCovers);
      return this.#list(step, { type: "list", list: expression });
    };
    const asCondition = (): string => this.#if(step, this.#expressions.condition(expression));
    if (value.path === undefined && this.#filtersList(expression)) {
      this.#notes.push("its filter takes a list, so it is taken for a loop");
      return asList();
    }
    if (value.path === undefined) return asCondition();
    if (samples.some(Array.isArray)) return asList();
    if (samples.some((sample) => typeof sample !== "boolean")) return this.#with(step, { ...value, samples });
    if (samples.length > 0) return asCondition();

    const inside = this.steps.slice(this.steps.indexOf(step) + 1, this.steps.indexOf(step.partner!));
    const guess = (kind: string): void =>
      void this.#notes.push(`no sample has ${value.path}, so it is taken for a ${kind}`);
    const printsOwnName = inside.some(({ tag }) => tag.body.trim() === step.label);
    if (inside.length === 0 || printsOwnName || this.options.uses.printed.has(value.path)) {
      guess("condition");
      return asCondition();
    }
    if (inside.some(usesItem) || step.covers || enclosing(step.tag, "w:tc") !== enclosing(step.partner!.tag, "w:tc")) {
      guess("loop");
      return asList();
    }
    throw new NotCarried(`it could be a loop or a condition. Give sample data that has ${value.path}`);
  }
}
