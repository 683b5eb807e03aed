// Calc has the functions of Excel 2019. For a later one it prints #NAME?, or whatever an IFERROR around it gives.
import { tokenize, type Token } from "@borgar/fx/xlsx";
import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { child, elementsOf, localName, textOf, walk, type XmlElement } from "../../../package/xml/tree.js";
import { functionName } from "../sheetml/arguments.js";

/** A file marks each function that Excel 2007 lacked with `_xlfn.`. These are the ones that Calc 7.4 reads. */
const KNOWN = new Set(
  `ACOT ACOTH AGGREGATE ARABIC BASE BETA.DIST BETA.INV BINOM.DIST BINOM.DIST.RANGE BINOM.INV BITAND BITLSHIFT BITOR
  BITRSHIFT BITXOR CEILING.MATH CEILING.PRECISE CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT CHISQ.TEST COMBINA CONCAT
  CONFIDENCE.NORM CONFIDENCE.T COT COTH COVARIANCE.P COVARIANCE.S CSC CSCH DAYS DECIMAL ENCODEURL ERF.PRECISE ERFC.PRECISE
  EXPON.DIST F.DIST F.DIST.RT F.INV F.INV.RT F.TEST FILTERXML FLOOR.MATH FLOOR.PRECISE FORECAST.ETS FORECAST.ETS.CONFINT
  FORECAST.ETS.SEASONALITY FORECAST.ETS.STAT FORECAST.LINEAR FORMULATEXT GAMMA GAMMA.DIST GAMMA.INV GAMMALN.PRECISE GAUSS
  HYPGEOM.DIST IFNA IFS IMCOSH IMCOT IMCSC IMCSCH IMSEC IMSECH IMSINH IMTAN ISFORMULA ISOWEEKNUM LOGNORM.DIST LOGNORM.INV
  MAXIFS MINIFS MODE.MULT MODE.SNGL MUNIT NEGBINOM.DIST NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NUMBERVALUE PDURATION
  PERCENTILE.EXC PERCENTILE.INC PERCENTRANK.EXC PERCENTRANK.INC PERMUTATIONA PHI POISSON.DIST QUARTILE.EXC QUARTILE.INC
  RANK.AVG RANK.EQ RRI SEC SECH SHEET SHEETS SKEW.P STDEV.P STDEV.S SWITCH T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T T.TEST
  TEXTJOIN UNICHAR UNICODE VAR.P VAR.S WEIBULL.DIST XOR Z.TEST`.split(/\s+/),
);
// Libraries save a formula as it was typed, without the mark.
const NEWER = /^(_xl|(XLOOKUP|XMATCH|FILTER|SORT|SORTBY|UNIQUE|SEQUENCE|LET)$)/i;
const MAY_BE_NEWER = /_xl(fn|ws|udf)\.|(XLOOKUP|XMATCH|FILTER|SORT|SORTBY|UNIQUE|SEQUENCE|LET)\(/i;
const IS_FORMULA = /^(f|formula|definedName)$/;
const LONGEST_FORMULA = 8192;

/** Replaces a formula with a newer function by its stored result, or else by older functions. It tells of the rest. */
export function replaceNewerFunctions(workbook: OfficePackage, leftOut: string[]): void {
  for (const [part, location] of partsWithFormulas(workbook)) {
    if (!MAY_BE_NEWER.test(part.bytes.toString())) continue;
    const told = new Set<string>();
    walk(part.edit(), (node, parent) => {
      if (!IS_FORMULA.test(localName(node.name)) || !MAY_BE_NEWER.test(textOf(node))) return;
      const tokens = tokenize(textOf(node), { mergeRefs: true });
      if (!tokens.some(isNewer)) return;
      if (hasOwnResult(node, parent)) return keepResult(node, parent);
      const older = withOlderFunctions(tokens);
      if (older.length <= LONGEST_FORMULA) node.children = [older];
      for (const { value } of tokenize(textOf(node)).filter(isNewer)) {
        const name = functionName(value);
        const place = parent.attributes.r ? `${location}, cell ${parent.attributes.r}` : location;
        if (!told.has(name)) leftOut.push(lacking(name, place));
        told.add(name);
      }
    });
  }
}

function partsWithFormulas(workbook: OfficePackage): [Part, string][] {
  const { main } = workbook;
  const links = new Map(workbook.relationships(main.name).map((link) => [link.id, link]));
  const sheets = elementsOf(child(withPrefix(main.root, ""), "sheets")).flatMap(({ attributes }): [Part, string][] => {
    const link = links.get(attributes["r:id"] ?? "");
    const part = link && workbook.targetOf(main.name, link);
    return part ? [[part, `sheet "${attributes.name}"`]] : [];
  });
  return [[main, "the workbook's names"], ...sheets];
}

function isNewer({ type, value }: Token): boolean {
  return type === "func" && NEWER.test(value) && !KNOWN.has(functionName(value));
}

/** Other cells need the text of a shared formula. */
function hasOwnResult(formula: XmlElement, cell: XmlElement): boolean {
  const result = elementsOf(cell).find(({ name }) => localName(name) === "v");
  return (
    result !== undefined && formula.attributes.t !== "shared" && (textOf(result) !== "" || cell.attributes.t === "str")
  );
}

function keepResult(formula: XmlElement, cell: XmlElement): void {
  cell.children = cell.children.filter((node) => node !== formula);
}

function lacking(name: string, location: string): string {
  const advice = /^X(LOOKUP|MATCH)$/.test(name)
    ? "Look up exactly, in plain ranges, or use INDEX and MATCH"
    : "Use the functions of Excel 2019";
  return `the result of ${name} in ${location}, unless LibreOffice is new enough to have that. ${advice}`;
}

function withOlderFunctions(tokens: readonly Token[]): string {
  let text = "";
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const call =
      token.type === "func" && /^X(LOOKUP|MATCH)$/.test(functionName(token.value)) && argumentsAt(tokens, at + 1);
    const older = call && olderLookup(functionName(token.value), call.values);
    text += older || token.value;
    if (older) at = call.end;
    if (text.length > LONGEST_FORMULA) break;
  }
  return text;
}

/** The arguments in the brackets that open at `start`, and where those close. */
function argumentsAt(tokens: readonly Token[], start: number): { values: Token[][]; end: number } | undefined {
  const values: Token[][] = [[]];
  let depth = 0;
  for (let end = start + 1; end < tokens.length; end++) {
    const token = tokens[end]!;
    const operator = token.type === "operator" ? token.value : "";
    if (operator === ")" && depth === 0) return { values, end };
    if (operator === "(" || operator === "{") depth++;
    if (operator === ")" || operator === "}") depth--;
    if (operator === "," && depth === 0) values.push([]);
    else values.at(-1)!.push(token);
  }
  return undefined;
}

/** Undefined unless it seeks the first exact match in a plain range. */
function olderLookup(name: string, values: readonly Token[][]): string | undefined {
  const textAt = (index: number): string =>
    (values[index] ?? [])
      .map(({ value }) => value)
      .join("")
      .trim();
  const isRange = (index: number): boolean => {
    const [only, second] = (values[index] ?? []).filter(({ value }) => value.trim());
    return only !== undefined && !second && /^(range|structured)/.test(only.type);
  };
  const modes = name === "XMATCH" ? 2 : 4;
  if (!/^(0|FALSE)?$/i.test(textAt(modes)) || !/^1?$/.test(textAt(modes + 1)) || !isRange(1)) return undefined;
  if (name === "XLOOKUP" && !isRange(2)) return undefined;
  const sought = withOlderFunctions(values[0]!);
  // MATCH would take these three characters for a pattern.
  const literal = `IF(ISTEXT(${sought}),SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(${sought},"~","~~"),"*","~*"),"?","~?"),${sought})`;
  const position = `MATCH(${literal},${textAt(1)},0)`;
  if (name === "XMATCH") return position;
  const found = `IF(COLUMNS(${textAt(1)})=1,INDEX(${textAt(2)},${position},0),INDEX(${textAt(2)},0,${position}))`;
  return textAt(3) ? `IF(ISNA(${position}),${withOlderFunctions(values[3]!)},${found})` : found;
}
