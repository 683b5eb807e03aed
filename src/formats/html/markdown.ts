import MarkdownIt from "markdown-it";
import { MAX_DEPTH } from "./parse-html.js";

type Parser = InstanceType<typeof MarkdownIt>;

const TASK = /^\[([ xX])\](?:[ \t]+|$)/;

let parser: Parser | undefined;

export function markdownToHtml(source: string): string {
  parser ??= createParser();
  return parser.render(source.replace(/^\ufeff/, ""));
}

function createParser(): Parser {
  const created = new MarkdownIt({ html: true, maxNesting: MAX_DEPTH + 1 });
  // The host judges link targets, so that a refused link keeps its text and loses its brackets.
  created.validateLink = () => true;
  created.core.ruler.before("inline", "tasks", ({ tokens }) => {
    tokens.forEach((token, index) => {
      const opensItem = tokens[index - 1]?.type === "paragraph_open" && tokens[index - 2]?.type === "list_item_open";
      if (opensItem) token.content = token.content.replace(TASK, checkbox);
    });
  });
  return created;
}

function checkbox(_: string, tick: string): string {
  return `<input type="checkbox"${tick === " " ? "" : " checked"}>`;
}
