/** Where a marker stands, and how it was typed. */
export interface Place {
  /** `body, table 2, row 3, cell 1`, or `line 4, column 17`. */
  location: string;
  /** The marker as typed, such as `${total / count}`. */
  source: string;
}

export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

export type Expression =
  | { type: "variable"; name: string }
  | { type: "member"; target: Expression; name: string }
  /** `measures[]`. The host replaces it with a loop variable; any that is left is a fault. */
  | { type: "each"; target: Expression }
  | { type: "index"; target: Expression; index: Expression }
  | { type: "builtin"; target: Expression; name: string; args: Expression[] }
  /** Of a `<#function>`. Nothing else can be called. */
  | { type: "call"; name: string; args: Expression[] }
  | { type: "default"; target: Expression; fallback?: Expression }
  | { type: "exists"; target: Expression }
  | { type: "string"; value: string }
  | { type: "number"; digits: string }
  | { type: "boolean"; value: boolean }
  | { type: "list"; items: Expression[] }
  | { type: "hash"; entries: { name: string; value: Expression }[] }
  | { type: "range"; from: Expression; to?: Expression; end: "inclusive" | "exclusive" | "length" }
  | { type: "lambda"; parameter: string; body: Expression }
  | { type: "unary"; operator: "!" | "-" | "+"; operand: Expression }
  | { type: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
  | { type: "group"; inner: Expression }
  | { type: "special"; name: string };

export type ExpressionOf<Type extends Expression["type"]> = Extract<Expression, { type: Type }>;

/** One directive tag, such as `<#if paid>`, `<#else>`, `</#list>` or `<@greet who=name/>`. */
export interface Tag {
  type: "tag";
  /** The directive: `if`, `list`, `assign`, …; `call` for `<@…>`; `comment` for `<#-- -->`. */
  name: string;
  /** A "branch" (`else`, `elseif`, `case`, `default`, `sep`) divides the block that it stands in. */
  role: "open" | "branch" | "close" | "single";
  place: Place;
  /** In the order typed: the condition of `if`, the source of `list` or `columns`, the name after `include`, … */
  expressions: Expression[];
  /** The names that the tag binds: loop variables, assigned names, macro parameters. */
  binds: string[];
  /** The macro that a `macro` or `call` tag names. */
  macro?: string;
  /** True for the `macro` tag of a `<#function>`. */
  isFunction?: boolean;
  /** One name for each expression: the arguments of a `call`, the parameters with defaults of a `macro`, a `setting`. */
  labels?: string[];
  /** True for a mistyped tag that has been reported. It only keeps its partner from counting as a second fault. */
  broken?: boolean;
}
