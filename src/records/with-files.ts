import { readFile, realpath, stat } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Problem } from "../errors/docgate-error.js";
import { limitSetting, type Limits, type NumericLimit } from "../errors/limits.js";
import { fieldTree, type FieldNode } from "../fields/field-tree.js";
import type { Field } from "../fields/field.js";
import { quote } from "../fields/quote.js";
import { isRecord } from "../fields/readers/reading.js";
import type { DataRecord, RecordFile } from "./record-file.js";

const LIMIT_BY_KIND: Record<string, NumericLimit> = { IMAGE: "pictureBytes", DOCUMENT: "templateBytes" };
// Base64 has no dot, and an address or a data URL starts with its scheme.
const PATH = /^(?![a-z]{2,}:)[^<\n]{1,1000}\.\w{1,8}$/i;

/** The same records, with each picture or document that is given as a path read from `folder`. */
export async function withFiles(
  records: RecordFile,
  fields: readonly Field[],
  folder: string,
  limits: Limits,
): Promise<RecordFile> {
  const root = await realpath(folder);
  const tree = fieldTree(fields);
  async function* read(): AsyncGenerator<DataRecord> {
    for await (const record of records) {
      const loader = new FileLoader(root, limits);
      const data = await loader.inObject(record.data, tree, "");
      yield { ...record, data, problems: [...record.problems, ...loader.problems] };
    }
  }
  return { ...records, [Symbol.asyncIterator]: read };
}

class FileLoader {
  readonly problems: Problem[] = [];

  constructor(
    private readonly root: string,
    private readonly limits: Limits,
  ) {}

  async inObject(given: unknown, members: readonly FieldNode[], prefix: string): Promise<unknown> {
    if (!isRecord(given)) return given;
    const result = { ...given };
    for (const member of members) {
      const key = [member.name, member.field.graphqlName].find((name) => Object.hasOwn(given, name));
      if (key) result[key] = await this.#inValue(given[key], member, prefix + member.name);
    }
    return result;
  }

  async #inValue(given: unknown, { field, children, item }: FieldNode, path: string): Promise<unknown> {
    const limit = LIMIT_BY_KIND[field.kind];
    if (limit)
      return typeof given === "string" && PATH.test(given.trim()) ? this.#load(given.trim(), limit, path) : given;
    if (!Array.isArray(given)) return children.length > 0 ? this.inObject(given, children, `${path}.`) : given;
    const items: unknown[] = [];
    for (const [index, value] of given.entries()) {
      const place = `${path}[${index}]`;
      items.push(await (item ? this.#inValue(value, item, place) : this.inObject(value, children, `${place}.`)));
    }
    return items;
  }

  async #load(name: string, limit: NumericLimit, path: string): Promise<Buffer | undefined> {
    const refuse = (why: string): undefined =>
      void this.problems.push({ code: "INVALID_VALUE", message: `${quote(name)} ${why}.`, path });
    const wanted = resolve(this.root, name.replaceAll("\\", "/"));
    // A link may lead out of the folder, too.
    const file = await realpath(wanted).catch(() => undefined);
    const steps = relative(this.root, file ?? wanted);
    if (steps.split(sep)[0] === ".." || isAbsolute(steps)) return refuse("lies outside the folder of --files");
    const facts = file === undefined ? undefined : await stat(file);
    if (!facts?.isFile()) return refuse("is no file in the folder of --files");
    if (facts.size > this.limits[limit]) return refuse(`is too large: ${limitSetting(limit)} is ${this.limits[limit]}`);
    return readFile(file!).catch(() => refuse("cannot be read"));
  }
}
