import RandExp from "randexp";

const ATTEMPTS = 400;
const MOST_STEPS = 2_000_000;
const PROPERTY_PROBES = [..."abcdeABCDE01234 .-+€éÉαΑжЖ中あア한אبकก"];
const PROPERTY_OR_CLASS = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs;

/** Letters and digits read best, so other characters are tried only when those fail. */
const ALPHABETS = [
  [
    [48, 57],
    [65, 90],
    [97, 122],
  ],
  [[32, 126]],
  [[32, 0xd7ff]],
] as const;

class SeededExpression extends RandExp {
  state = 1;
  private steps = 0;

  override randInt(low: number, high: number): number {
    // The generator of Park and Miller.
    this.state = (this.state * 48271) % 0x7fffffff;
    return low + (this.state % (high - low + 1));
  }

  override _gen(...step: Parameters<RandExp["_gen"]>): string {
    if (++this.steps > MOST_STEPS) throw new RangeError("The pattern asks for too much text.");
    return super._gen(...step);
  }
}

/** Texts that are likely to match: randexp ignores lookarounds, and knows nothing of the length that is wanted. */
export function* patternSamples(pattern: string, seed: number, length: number): Generator<string> {
  try {
    const known = pattern.replace(PROPERTY_OR_CLASS, spellOutProperties).replace(/\(\?<\w+>/g, "(");
    const expression = new SeededExpression(known);
    expression.state = 20260316 + seed * 7919;
    for (const alphabet of ALPHABETS) {
      expression.defaultRange.subtract(0, 0xffff);
      for (const [first, last] of alphabet) expression.defaultRange.add(first, last);
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        expression.max = [6, length, Math.ceil(length * 1.5), 1][attempt % 4]!;
        yield expression.gen();
      }
    }
  } catch {
    // Syntax that randexp does not know, or a sample of absurd length, leaves the caller's other candidates.
  }
}

/** randexp knows no `\p{…}`, so a class that uses one becomes a few characters that it matches. */
function spellOutProperties(token: string): string {
  if (!/\\[pP]\{/.test(token)) return token;
  const member = new RegExp(token, "u");
  const members = PROPERTY_PROBES.filter((probe) => member.test(probe));
  return `[${members.map((probe) => probe.replace("-", "\\-")).join("")}]`;
}
