import { createHash } from "node:crypto";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { reference } from "./syntax.js";

const HEADER = "%PDF-1.7\n%\xe2\xe3\xcf\xd3\n";

/** A PDF's numbered objects, and the table that finds them. */
export class PdfFile {
  readonly #chunks: (string | Uint8Array)[] = [HEADER];
  readonly #offsets: number[] = [];
  #length = HEADER.length;

  constructor(readonly limits: Limits) {}

  /** Returns the number of an object that is added later. */
  reserve(): number {
    return this.#offsets.push(0);
  }

  add(value: string, id = this.reserve()): number {
    this.#offsets[id - 1] = this.#length;
    this.#append(`${id} 0 obj\n${value}\nendobj\n`);
    return id;
  }

  addStream(entries: string, bytes: Uint8Array, id = this.reserve()): number {
    this.#offsets[id - 1] = this.#length;
    this.#append(`${id} 0 obj\n<<${entries}/Length ${bytes.length}>>\nstream\n`);
    this.#append(bytes);
    this.#append("\nendstream\nendobj\n");
    return id;
  }

  /** With `hasId`, the file is identified by the hash of its content. */
  finish(catalog: number, info: number, hasId: boolean): Buffer {
    const tableStart = this.#length;
    const size = this.#offsets.length + 1;
    let table = `xref\n0 ${size}\n0000000000 65535 f \n`;
    for (const offset of this.#offsets) table += `${String(offset).padStart(10, "0")} 00000 n \n`;
    const id = hasId ? `/ID[${`<${this.#hash()}>`.repeat(2)}]` : "";
    const trailer = `<</Size ${size}/Root ${reference(catalog)}/Info ${reference(info)}${id}>>`;
    this.#append(`${table}trailer\n${trailer}\nstartxref\n${tableStart}\n%%EOF\n`);

    const bytes = Buffer.allocUnsafeSlow(this.#length);
    let at = 0;
    for (const chunk of this.#chunks) {
      if (typeof chunk === "string") bytes.write(chunk, at, "latin1");
      else bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }

  #hash(): string {
    const hash = createHash("sha256");
    for (const chunk of this.#chunks) hash.update(chunk);
    return hash.digest("hex").slice(0, 32);
  }

  #append(chunk: string | Uint8Array): void {
    this.#chunks.push(chunk);
    this.#length += chunk.length;
    if (this.#length > this.limits.documentBytes) {
      throw limitExceeded(this.limits, "documentBytes", "The document is too large");
    }
  }
}
