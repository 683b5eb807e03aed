import { mapTagExpressions } from "../../../../language/map-expression.js";
import type { Expression, Tag } from "../../../../language/syntax.js";

// Templates use these to tidy base64, which the validator does for them.
const TIDYING = new Set(["trim", "replace", "html", "xml", "string", "no_esc", "keep_after", "remove_beginning"]);

/** The expression without what it does to the base64 of a picture. */
export function untidied(expression: Expression): Expression {
  if (expression.type === "group") return untidied(expression.inner);
  return expression.type === "builtin" && TIDYING.has(expression.name) ? untidied(expression.target) : expression;
}

function fieldOf(expression: Expression): Expression {
  const inner = untidied(expression);
  return inner.type === "default" ? fieldOf(inner.target) : inner;
}

/** Makes the function that tells whether an expression reads one of these pictures. */
export function pictureFinder(pictures: readonly Expression[]): (expression: Expression) => boolean {
  const known = new Set(pictures.map((picture) => JSON.stringify(fieldOf(picture))));
  return (expression) => known.size > 0 && known.has(JSON.stringify(fieldOf(expression)));
}

/**
 * To FreeMarker a picture is a base64 text, so templates ask whether there is one by `photo != ""` or
 * `photo?length > 0`. Makes the function that turns such tests of these pictures into `?has_content`.
 */
export function pictureTestRewriter(pictures: readonly Expression[]): (tag: Tag) => Tag {
  const isPicture = pictureFinder(pictures);
  const rewrite = (test: Expression): Expression | undefined => {
    if (test.type !== "binary") return undefined;
    const { left, operator, right } = test;
    const isLength = left.type === "builtin" && left.name === "length" && right.type === "number";
    if (!isLength && !(right.type === "string" && right.value === "")) return undefined;
    const field = fieldOf(isLength ? left.target : left);
    if (!isPicture(field) || !["!=", ">", ">=", "==", "<", "<="].includes(operator)) return undefined;
    const present: Expression = {
      type: "builtin",
      name: "has_content",
      args: [],
      target: { type: "group", inner: field },
    };
    return ["!=", ">", ">="].includes(operator) ? present : { type: "unary", operator: "!", operand: present };
  };
  return (tag) => (pictures.length > 0 ? mapTagExpressions(tag, rewrite) : tag);
}
