import { withinTime } from "./within-time.js";

const STEPS_UNGUARDED = 1_000_000;
const ESCAPES_AND_CLASSES = /\\[pPu]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs;
const NEEDLESS_ESCAPE = /\\[ !"#%&',\-:;<=>@_`~]/;

/** A pattern must match the whole text, unless it places an anchor of its own. */
function anchored(pattern: string): string {
  return /^\^|\$$/.test(skeleton(pattern)) ? pattern : `^(?:${pattern})$`;
}

/** For JSON Schema, whose validators read a pattern in Unicode mode. Undefined for one that they would refuse. */
export function portable(pattern: string): string | undefined {
  const byCode = (escape: string): string =>
    NEEDLESS_ESCAPE.test(escape) ? `\\x${escape.charCodeAt(1).toString(16)}` : escape;
  const spellings = [pattern, pattern.replace(/\\./gs, byCode)];
  return spellings.map(anchored).find((spelling) => flagsFor(spelling) === "u");
}

/** The `pattern` of a field. The constructor throws a SyntaxError for what is no regular expression. */
export class Pattern {
  private readonly expression: RegExp;
  /** Matching takes at most about `choices * length ** degree` steps. */
  private readonly degree: number;
  private readonly choices: number;

  constructor(source: string) {
    const flags = flagsFor(source);
    this.expression = new RegExp(anchored(source), flags);
    const shape = skeleton(this.expression.source).replace(/\(\?/g, "(");
    const count = (parts: RegExp): number => shape.match(parts)?.length ?? 0;
    const explosive = /\)[*+{]/.test(shape) || /\\[1-9k]/.test(source);
    this.degree = count(/[*+]|\{\d*,/g) + 1;
    this.choices = explosive ? Infinity : 2 ** count(/[?|]/g);
  }

  /** True when no amount of backtracking can make this text slow. */
  isQuick(text: string): boolean {
    return this.choices * (text.length + 1) ** this.degree <= STEPS_UNGUARDED;
  }

  /** Undefined when the time runs out first. */
  test(text: string, timeoutMs: number): boolean | undefined {
    if (this.isQuick(text)) return this.expression.test(text);
    if (timeoutMs < 1) return undefined;
    try {
      return withinTime(timeoutMs, () => this.expression.test(text));
    } catch {
      return undefined;
    }
  }
}

function skeleton(pattern: string): string {
  return pattern.replace(ESCAPES_AND_CLASSES, "x");
}

/** Unicode mode refuses harmless habits, such as `\-` outside a class. */
function flagsFor(source: string): string {
  try {
    return new RegExp(source, "u").flags;
  } catch (error) {
    if (/\\[pP]\{/.test(source)) throw error;
    return new RegExp(source).flags;
  }
}
