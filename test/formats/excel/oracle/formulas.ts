// Seeded formulas over a small table. They avoid what Calc and Excel answer differently by design: booleans as numbers
// or text, text in arithmetic, and which error a bad argument gives.
import { randomOf } from "../random.js";

/** Amounts, counts in rising order, words, and day numbers. */
export const TABLE = [
  [1.255, 1, "North", 46082],
  [-2.5, 3, "south", 45351],
  [1234.56, 4, "North", 45688],
  [0.1, 7, "East side", 44196],
  [null, 10, " two  spaces ", 46387],
  [19.99, 12, "Zoë", 36585],
  [0, 20, null, 45000.75],
  [2.675, 35, "west", 47000],
];

export function seededFormulas(count) {
  const { between, pick } = randomOf(14);
  const row = () => between(1, TABLE.length);
  const range = (column) => `${column}${between(1, 4)}:${column}${between(4, 8)}`;
  const word = () => `"${pick(["North", "SOUTH", "west", "o", "th", "none"])}"`;
  const day = (depth) => (depth <= 0 ? `D${row()}` : pick(DAYS)(depth - 1));
  const number = (depth) =>
    depth <= 0
      ? pick([`A${row()}`, `A${row()}`, `B${row()}`, between(0, 9), between(1, 99_999) / 1000])
      : pick(NUMBERS)(between(0, depth - 1));
  const text = (depth) => (depth <= 0 ? pick([`C${row()}`, word()]) : pick(TEXTS)(between(0, depth - 1)));
  const test = (depth) => pick(TESTS)(Math.max(0, depth - 1));
  const condition = () =>
    pick([
      `C1:C8,${word()}`,
      `C1:C8,"${pick(["N*", "*t*", "?est", "<>North"])}"`,
      `B1:B8,"${pick([">", "<=", "<>", ""])}${between(1, 12)}"`,
      `A1:A8,">"&B${row()}`,
    ]);
  const comparison = () => pick(["=", "<>", "<", "<=", ">", ">="]);

  const NUMBERS = [
    ...Array(4).fill((d) => `(${number(d)}${pick([..."+-*/"])}${number(d)})`),
    (d) => `${number(0)}${pick([..."+-*"])}${number(d)}${pick([..."+-*/"])}-B${row()}^2`,
    () => `${number(0)}%`,
    ...Array(2).fill(
      (d) => `${pick(["ROUND", "ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC"])}(${number(d)},${between(-1, 3)})`,
    ),
    (d) => `${pick(["ABS", "SIGN", "INT", "N"])}(${number(d)})`,
    (d) => `${pick(["SQRT", "LN"])}(ABS(${number(d)})+1)`,
    () =>
      pick([
        `EXP(A${between(4, 8)})`,
        "PI()",
        `POWER(B${row()},${between(-2, 3)})`,
        `PMT(${between(0, 9)}%/12,${between(1, 60)},A3)`,
      ]),
    () => `MOD(${number(0)},${pick([2, 7, -3, 0.25])})`,
    (d) => `${pick(["CEILING", "FLOOR", "MROUND"])}(ABS(${number(d)}),${pick([0.05, 1, 5])})`,
    (d) => `${pick(["SUM", "AVERAGE", "MIN", "MAX", "PRODUCT", "MEDIAN"])}(${range(pick("AB"))},${number(d)})`,
    () =>
      `${pick(["SUM", "COUNT", "COUNTA", "COUNTBLANK", "ROWS", "COLUMNS"])}(A${between(1, 4)}:${pick("ABC")}${between(4, 8)})`,
    () => `SUBTOTAL(${pick([1, 2, 3, 4, 5, 6, 9, 109])},${range("A")})`,
    () => `${pick(["LARGE", "SMALL"])}(A1:A8,${between(1, 7)})`,
    () => `${pick(["RANK", "_xlfn.RANK.EQ"])}(B${row()},B1:B8,${between(0, 1)})`,
    () =>
      pick([
        "SUMPRODUCT(A1:A8,B1:B8)",
        `SUMPRODUCT((C1:C8=${word()})*B1:B8)`,
        `SUMPRODUCT(--(B1:B8>${between(0, 20)}),ROUND(A1:A8,1))`,
      ]),
    () => `${pick(["SUMIF", "AVERAGEIF"])}(${condition()},${pick(["A1:A8", "B1:B8"])})`,
    () => `${pick(["SUMIFS", "AVERAGEIFS", "_xlfn.MINIFS", "_xlfn.MAXIFS"])}(B1:B8,${condition()},${condition()})`,
    () => pick([`COUNTIF(${condition()})`, `COUNTIFS(${condition()},${condition()})`]),
    (d) => `IF(${test(d)},${number(d)},${number(d)})`,
    (d) => `IFERROR(${number(d)}/A7,${number(d)})`,
    () => `_xlfn.IFNA(MATCH(${word()},C1:C8,0),-1)`,
    (d) =>
      pick([
        `CHOOSE(${between(1, 2)},${number(d)},${number(d)})`,
        `_xlfn.IFS(${test(d)},1,${test(d)},2,TRUE(),3)`,
        `_xlfn.SWITCH(B${row()},1,10,3,30,0)`,
      ]),
    () =>
      pick([
        `MATCH(${between(0, 40)},B1:B8)`,
        `INDEX(A1:B8,${row()},${between(1, 2)})`,
        `VLOOKUP(${between(0, 12)},B1:D8,3,${pick(["FALSE()", "TRUE()"])})`,
        `HLOOKUP(1,B1:D8,${row()},0)`,
      ]),
    () => pick([`ROW(B${row()})`, `COLUMN(${pick("ABC")}1)`, `VALUE("${between(1, 999) / 10}")`]),
    (d) => pick([`LEN(${text(d)})`, `IFERROR(${pick(["FIND", "SEARCH"])}(${word()},${text(d)}),0)`]),
    (d) =>
      pick([
        `${pick(["YEAR", "MONTH", "DAY", "HOUR", "MINUTE"])}(${day(d)})`,
        `WEEKDAY(${day(d)},${between(1, 3)})`,
        `_xlfn.DAYS(INT(${day(d)}),D1)`,
      ]),
  ];
  const DAYS = [
    (d) => `${pick(["EDATE", "EOMONTH"])}(${day(d)},${between(-14, 14)})`,
    () => `DATE(${between(1999, 2030)},${between(-1, 14)},${between(0, 33)})`,
    (d) => `${day(d)}+${between(1, 90)}`,
  ];
  const TEXTS = [
    (d) => `${text(d)}&${pick([text(d), `ROUND(${number(d)},2)`])}`,
    (d) => `${pick(["UPPER", "LOWER", "TRIM"])}(${text(d)})`,
    (d) => `${pick(["LEFT", "RIGHT", "REPT"])}(${text(d)},${between(0, 4)})`,
    (d) => `MID(${text(d)},${between(1, 6)},${between(0, 4)})`,
    (d) => `SUBSTITUTE(${text(d)},${word()},"-")`,
    (d) =>
      pick([
        `CONCATENATE(${text(d)},B${row()})`,
        `_xlfn.CONCAT(${range("C")})`,
        `_xlfn.TEXTJOIN(", ",TRUE(),${range("C")})`,
      ]),
    (d) => `TEXT(${number(d)},"${pick(["0", "0.00", "#,##0.0", "0%", "000"])}")`,
    (d) => `TEXT(${day(d)},"${pick(["yyyy-mm-dd", "d mmm yy", "dddd", "hh:mm"])}")`,
    (d) => `IF(${test(d)},${text(d)},"")&""`,
  ];
  const TESTS = [
    (d) => `${number(d)}${comparison()}${number(d)}`,
    (d) => `${text(d)}${pick(["=", "<>"])}${text(d)}`,
    () => `${word()}${comparison()}${word()}`,
    (d) => `${pick(["AND", "OR"])}(${number(d)}>1,NOT(${number(d)}>2))`,
    (d) =>
      pick([
        `${pick(["ISBLANK", "ISNUMBER", "ISTEXT"])}(${pick("AC")}${row()})`,
        `ISERROR(${number(d)}/A${row()})`,
        `ISNA(${pick(["NA()", 1])})`,
        `EXACT(${text(d)},${text(d)})`,
      ]),
  ];
  return Array.from({ length: count }, () => `=${pick([number, number, number, text, test, day])(between(1, 3))}`);
}
