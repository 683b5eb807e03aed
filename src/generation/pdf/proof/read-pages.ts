// Takes LibreOffice's PDF, and gives the text of each page with what of it can be seen. General readers take ten times
// as long, and tell neither what is clipped nor which glyphs are blank.
import { getOrAdd } from "../../../collections/get-or-add.js";
import { numbersIn, PdfObjects, referenceIn } from "./pdf-objects.js";
import { readFont, utf16Of, type Glyph } from "./read-font.js";

export interface Letter {
  text: string;
  isBlank: boolean;
  /** Whether it lies outside the page, or outside its cell or frame. */
  hiddenBy: "edge" | "frame" | undefined;
  /** Where it starts and ends along its line, and where that line lies, in points. */
  start: number;
  end: number;
  line: number;
}

/** Letters that were drawn in one go, from left to right. */
export type Stretch = Letter[];

type Matrix = readonly [number, number, number, number, number, number];
type Box = readonly [left: number, bottom: number, right: number, top: number];

interface State {
  matrix: Matrix;
  clip: Box;
  font: Glyph[];
  size: number;
}

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const NOWHERE: Box = [Infinity, Infinity, -Infinity, -Infinity];
const TOKEN = /<[\dA-Fa-f]*>|-?[\d.]+|\/[\w#.+-]+|[A-Za-z]+\*?|\((?:\\[^]|[^\\)])*\)/g;
const OPERATOR = /^[A-Za-z]/;
/** A letter can be read if this point of it is seen: halfway along it, and this share of its size above the line. */
const MIDDLE = 0.3;
const DEEPEST_FORM = 8;

export function* readPages(pdf: Buffer): Generator<Stretch[]> {
  const objects = new PdfObjects(pdf);
  const fonts = new Map<number | undefined, Glyph[]>();
  const tree = objects.object(referenceIn(objects.object(referenceIn(objects.trailer, "Root")), "Pages"));
  for (const number of numbersIn(tree, "Kids")) {
    const page = objects.object(number);
    const resources = objects.object(referenceIn(page, "Resources"));
    const named =
      resources + objects.object(referenceIn(resources, "Font")) + objects.object(referenceIn(resources, "XObject"));
    const fontNamed = (name: string): Glyph[] =>
      getOrAdd(fonts, referenceIn(named, name), (font) => readFont(objects, font));
    const reader = new PageReader(objects, numbersIn(page, "MediaBox") as unknown as Box, named, fontNamed);
    reader.run(referenceIn(page, "Contents"), 0);
    yield reader.stretches;
  }
}

class PageReader {
  readonly stretches: Stretch[] = [];
  readonly #saved: State[] = [];
  readonly #fonts = new Map<string, Glyph[]>();
  #state: State;
  #path = NOWHERE;
  #lineMatrix = IDENTITY;
  #advance = 0;
  #stretch: Stretch = [];
  /** The text that the next glyphs stand for together. */
  #actualText: string | undefined;

  constructor(
    private readonly objects: PdfObjects,
    private readonly page: Box,
    private readonly resources: string,
    private readonly fontNamed: (name: string) => Glyph[],
  ) {
    this.#state = { matrix: IDENTITY, clip: page, font: [], size: 0 };
  }

  run(content: number | undefined, depth: number): void {
    let operands: string[] = [];
    for (const token of this.objects.stream(content).toString("latin1").match(TOKEN) ?? []) {
      if (OPERATOR.test(token)) {
        this.#apply(token, operands, depth);
        operands = [];
      } else operands.push(token);
    }
  }

  #apply(operator: string, operands: string[], depth: number): void {
    const state = this.#state;
    const numbers = (): Matrix => operands.map(Number) as unknown as Matrix;
    switch (operator) {
      case "q":
        this.#saved.push({ ...state });
        break;
      case "Q":
        this.#state = this.#saved.pop() ?? state;
        break;
      case "cm":
        state.matrix = times(numbers(), state.matrix);
        break;
      case "m":
      case "l":
      case "c":
        for (let at = 0; at < operands.length; at += 2) this.#reach(Number(operands[at]), Number(operands[at + 1]));
        break;
      case "re": {
        const [x, y, width, height] = numbers();
        for (const side of [x, x + width]) for (const end of [y, y + height]) this.#reach(side, end);
        break;
      }
      case "W":
      case "W*":
        state.clip = overlap(state.clip, this.#path);
        break;
      case "n":
      case "f":
      case "f*":
      case "S":
      case "s":
      case "B":
      case "B*":
        this.#path = NOWHERE;
        break;
      case "Do":
        return this.#drawForm(referenceIn(this.resources, operands[0]!.slice(1)), depth);
      case "BT":
        this.#stretch = [];
        return this.#startLine(IDENTITY);
      case "ET":
        // Letters of another font are drawn after their neighbours.
        this.stretches.push(
          this.#stretch.sort((a, b) => (Math.abs(a.line - b.line) < state.size / 2 ? a.start - b.start : 0)),
        );
        break;
      case "Td":
        return this.#startLine(times([1, 0, 0, 1, Number(operands[0]), Number(operands[1])], this.#lineMatrix));
      case "Tm":
        return this.#startLine(numbers());
      case "Tf":
        state.font = getOrAdd(this.#fonts, operands[0]!.slice(1), this.fontNamed);
        state.size = Number(operands[1]);
        break;
      case "Tj":
      case "TJ":
        return this.#show(operands);
      case "BDC":
        if (operands.at(-2) === "/ActualText") this.#actualText = utf16Of(operands.at(-1)!.slice(5, -1));
        break;
      case "EMC":
        this.#actualText = undefined;
    }
  }

  #reach(x: number, y: number): void {
    const [a, b, c, d, e, f] = this.#state.matrix;
    const [across, up] = [a * x + c * y + e, b * x + d * y + f];
    const [left, bottom, right, top] = this.#path;
    this.#path = [Math.min(left, across), Math.min(bottom, up), Math.max(right, across), Math.max(top, up)];
  }

  #drawForm(number: number | undefined, depth: number): void {
    if (depth < DEEPEST_FORM && /\/Subtype\s*\/Form/.test(this.objects.object(number))) this.run(number, depth + 1);
  }

  #startLine(matrix: Matrix): void {
    this.#lineMatrix = matrix;
    this.#advance = 0;
  }

  #show(operands: string[]): void {
    const { font, size, clip, matrix } = this.#state;
    const [a, b, c, d, e, f] = times(this.#lineMatrix, matrix);
    const scale = Math.hypot(a, b);
    const [origin, line] = [(e * a + f * b) / scale, (f * a - e * b) / scale];
    for (const operand of operands) {
      if (operand[0] !== "<") this.#advance -= ((Number(operand) || 0) * size) / 1000;
      for (let at = 1; operand[0] === "<" && at < operand.length - 1; at += 2) {
        const glyph = font[Number.parseInt(operand.slice(at, at + 2), 16)];
        if (!glyph) continue;
        const width = glyph.width * size;
        const middle = this.#advance + width / 2;
        const x = a * middle + c * MIDDLE * size + e;
        const y = b * middle + d * MIDDLE * size + f;
        const start = origin + this.#advance * scale;
        const hiddenBy = holds(clip, x, y) ? undefined : holds(this.page, x, y) ? "frame" : "edge";
        const text = this.#actualText ?? glyph.text;
        this.#stretch.push({ text, isBlank: glyph.isBlank, hiddenBy, start, end: start + width * scale, line });
        if (this.#actualText) this.#actualText = "";
        this.#advance += width;
      }
    }
  }
}

function times([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l];
}

function overlap(one: Box, other: Box): Box {
  return [
    Math.max(one[0], other[0]),
    Math.max(one[1], other[1]),
    Math.min(one[2], other[2]),
    Math.min(one[3], other[3]),
  ];
}

function holds(box: Box, x: number, y: number): boolean {
  return x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
}
