import { parseDeclarations } from "./css.js";
import { findElements, htmlText, type HtmlElement, type HtmlNode, type Tell } from "./parse-html.js";

/** Matches each property, and those that refine it, such as `margin-left`. */
const family = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join("|")})(-|$)`);

const APPLIED = family(`background border break color direction display float font-style font-weight height list-style
  margin padding page-break text-align text-decoration text-indent vertical-align white-space width`);
/** Type and spacing are the template's, and the rest bears only on a screen. */
const LEFT_TO_THE_TEMPLATE =
  family(`font letter-spacing line-height word-spacing orphans widows hyphens tab-size tab-stops
  text-autospace text-justify text-rendering text-size-adjust text-underline text-wrap line-break word-break word-wrap
  overflow layout-grid punctuation-wrap table-layout caption-side empty-cells min max aspect-ratio object clear box
  flex align justify gap grid outline cursor caret user-select pointer-events scroll scrollbar transition animation
  z-index zoom page mso`);
const VENDOR = /^-/;
const CHANGES_NOTHING =
  /^(normal|none|auto|initial|inherit|unset|revert|static|relative|visible|isolate|embed|horizontal-tb|1|0\w*)$/;
/** Values that the properties above can have, and that change what the text says. */
const UNMET_VALUE = /^(background(-image)?:.*(url|gradient)\(|text-decoration(-line)?:.*overline|font:.*(bold|italic))/;
const BEARS_ON_MEANING =
  /^(display|visibility|content|color|font-(weight|style)|text-decoration|vertical-align|list-style)/;

/** Tells of each declaration of a `style` attribute that is neither applied nor the template's to decide. */
export function tellOfStyles({ style }: HtmlElement, tell: Tell): void {
  for (const [name, value] of style) {
    const isKnown = APPLIED.test(name) || LEFT_TO_THE_TEMPLATE.test(name) || VENDOR.test(name);
    if (isKnown ? UNMET_VALUE.test(`${name}:${value}`) : !CHANGES_NOTHING.test(value))
      tell(
        `The style "${name}: ${value.slice(0, 40)}" is not applied. Leave it out, and send the text as it should read.`,
      );
  }
}

/** Tells of a style sheet that hides, adds or stresses text by a class that is in use. */
export function tellOfStyleSheets(nodes: readonly HtmlNode[], tell: Tell): void {
  const elements = findElements(nodes, () => true);
  const classes = new Set(elements.flatMap(({ attributes }) => attributes.get("class")?.split(/\s+/) ?? []));
  const rules = elements.filter(({ tag }) => tag === "style").flatMap((sheet) => htmlText(sheet).split("}"));
  for (const rule of rules) {
    const [declarations, selector = ""] = rule.split("{").reverse();
    const used = selector.match(/(?<=\.)[\w-]+/g)?.find((name) => classes.has(name));
    const property = [...parseDeclarations(declarations).keys()].find((name) => BEARS_ON_MEANING.test(name));
    if (used && property)
      return tell(`Style sheets are not applied, so the class "${used}" lacks its ${property}. Use style attributes.`);
  }
}
