import { isHostBuiltin } from "../builtins/signatures.js";
import { ungroup } from "../map-expression.js";
import type { Expression, Tag } from "../syntax.js";
import { toSnakeCase } from "./make-builtin.js";

const isMarkup = (format: Expression | undefined): boolean => format?.type === "string" && /ML$/.test(format.value);

/** Follows FreeMarker's output format, under which a value is escaped unless it says `?no_esc`. */
export class AutoEscaping {
  readonly #levels = [false];

  follow({ name, role, labels = [], expressions }: Tag): void {
    if (name === "ftl") this.#levels[0] = isMarkup(expressions[labels.map(toSnakeCase).indexOf("output_format")]);
    if (name !== "outputformat" && name !== "autoesc" && name !== "noautoesc") return;
    if (role === "close") this.#levels.pop();
    else this.#levels.push(name === "autoesc" || isMarkup(expressions[0]));
  }

  apply(expression: Expression): Expression {
    const outer = ungroup(expression);
    const isExempt = outer.type === "builtin" && (outer.name === "no_esc" || isHostBuiltin(outer.name));
    if (!this.#levels.at(-1) || isExempt) return expression;
    return { type: "builtin", target: { type: "group", inner: expression }, name: "xml", args: [] };
  }
}
