/** Converts between offsets in a text and places such as `line 4, column 17`. */
export class Lines {
  readonly #starts: number[];

  constructor(text: string) {
    this.#starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ 0: end, index }) => index + end.length)];
  }

  placeOf(offset: number): string {
    let line = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2) if (this.#starts[line + step]! <= offset) line += step;
    return `line ${line + 1}, column ${offset - this.#starts[line]! + 1}`;
  }

  offsetOf(place: string): number {
    const [line = 1, column = 1] = place.match(/\d+/g)?.map(Number) ?? [];
    return this.#starts[line - 1]! + column - 1;
  }
}
