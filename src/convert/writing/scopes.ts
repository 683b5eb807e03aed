import type { Json } from "../../fields/field.js";
import { quote } from "../expressions/filters.js";
import { NotCarried } from "../model.js";

/** An expression in docgate's language, ready for a suffix. */
export interface Value {
  code: string;
  /** Where it is in the data, such as `items[].name`, if it is no more than that. */
  path?: string;
  /** What the samples hold there. */
  samples: Json[];
}

export interface DataScope {
  item: Value;
  /** The template's name for the item. Without one, the item's own names are in scope. */
  name?: string;
  isLoop: boolean;
}

/** What a first pass learns of the template's fields, by their paths. */
export class Uses {
  readonly printed = new Set<string>();
  readonly computed = new Set<string>();
  readonly objects = new Set<string>();
  readonly lists = new Set<string>();
  /** The old template's name for each field of the root. */
  readonly names = new Map<string, string>();
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]*(?:-[\p{L}\p{M}\p{N}_]+)*$/u;

export const isRecord = (value: Json): value is Record<string, Json> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function samplesAt({ samples }: Value, name: string): Json[] {
  return samples.filter(isRecord).flatMap((sample) => (Object.hasOwn(sample, name) ? [sample[name]!] : []));
}

/** Decides whose a name is. */
export class Scopes {
  readonly open: DataScope[] = [];
  readonly #root: Value;

  constructor(
    samples: readonly Json[],
    readonly uses: Uses,
    private readonly isStrict: boolean,
    private readonly note: (text: string) => void,
  ) {
    this.#root = { code: "", path: "", samples: [...samples] };
  }

  member(of: Value, name: string): Value {
    const samples = samplesAt(of, name);
    const isPlain = IDENTIFIER.test(name);
    if (of === this.#root) {
      const code = isPlain ? name : name.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "_").replace(/^(?![\p{L}_])/u, "_");
      if (isPlain || !this.uses.names.has(code)) this.uses.names.set(code, name);
      const owner = this.uses.names.get(code);
      if (owner !== name)
        throw new NotCarried(`"${name}" and "${owner}" would both be ${code}. Rename one, in the data too`);
      if (!isPlain) this.note(`the data changes: send "${name}" as ${code}`);
      return { code, path: code, samples };
    }
    if (of.path) this.uses.objects.add(of.path);
    const code = isPlain ? `${of.code}.${name}` : `${of.code}[${quote(name)}]`;
    return { code, path: of.path && `${of.path}.${name}`, samples };
  }

  item(list: Value, code: string): Value {
    if (list.path) this.uses.lists.add(list.path);
    return { code, path: list.path && `${list.path}[]`, samples: list.samples.filter(Array.isArray).flat() };
  }

  context(up: number): Value {
    return this.#contexts[up] ?? this.#root;
  }

  get loop(): Value {
    const scope = this.open.findLast(({ isLoop }) => isLoop);
    if (!scope) throw new NotCarried("it asks about a loop, and stands in none");
    return scope.item;
  }

  /** Whether a sample has exactly this key, in the root or in an open scope. */
  hasKey(key: string): boolean {
    return [...this.#contexts, this.#root].some((holder) => samplesAt(holder, key).length > 0);
  }

  /** What the name may mean, innermost first. */
  lookUp(name: string): Value[] {
    const named = this.open.findLast((scope) => scope.name === name);
    if (named) return [named.item];
    return this.#holders(name).map((holder) => this.member(holder, name));
  }

  get #contexts(): Value[] {
    return this.open.flatMap(({ item, name }) => (name === undefined ? [item] : [])).reverse();
  }

  #holders(name: string): Value[] {
    if (this.isStrict) return [this.context(0)];
    const contexts = this.#contexts.filter(({ samples }) => samples.length === 0 || samples.some(isRecord));
    const [innermost] = contexts;
    if (!innermost) return [this.#root];
    const holders = [...contexts, this.#root].filter((holder) => samplesAt(holder, name).length > 0);
    if (holders.length > 0) return innermost.samples.length > 0 ? holders : [innermost, ...holders];
    if (this.uses.printed.has(name))
      this.note(`${name} is taken to be the item's, but is also printed outside. A sample that has it would tell`);
    return [innermost];
  }
}
