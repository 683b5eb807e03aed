import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// In each list, an entry may import only from those after it. Names that share an entry know nothing of each other.
const ORDERS = {
  src: [
    "cli",
    "http",
    "graphql",
    "generation",
    "catalog",
    "records",
    "settings",
    "convert",
    "engine",
    "formats",
    "finishing",
    "pages",
    "language",
    "invoices",
    "fields",
    "package",
    "pictures",
    "text collections",
    "errors",
  ],
  "src/formats": [
    "word powerpoint pdf-form",
    "chart",
    "excel",
    "drawingml",
    "writers html",
    "program",
    "markers",
    "contract",
  ],
  "src/pages": ["layout pdf", "fonts"],
  "src/formats/powerpoint": ["template", "output"],
  "src/formats/excel": ["pdf", "parts", "filled kinds", "template", "calc", "sheetml"],
  "src/formats/word": ["combine ftl", "typed", "finishing", "printing", "pdf", "wordml"],
  "src/formats/word/ftl": ["premend", "tokens", "assembling values", "output"],
  // The steps, last to first, and then what they all use.
  "src/formats/word/typed": [
    "output",
    "word-fields",
    "soundness",
    "expanding",
    "blocks",
    "attributes",
    "forms",
    "reading",
    "slots",
    "draft",
  ],
};

const folders = (names, message) => ({ regex: `^(\\.\\./)+(.*/)?(${names.join("|")})/`, message });
const prisma = { group: ["@prisma/*"], message: "Only the catalog talks to the database." };
const restrict = (folder, patterns) => ({
  files: [`${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

/** The rule of an inner folder replaces that of an outer one, so it must repeat it. */
function restrictWithin(parent, inherited) {
  const entries = (ORDERS[parent] ?? []).map((entry) => entry.split(" "));
  return entries.flatMap((names, index) =>
    names.flatMap((name) => {
      const forbidden = [...inherited, ...entries.slice(0, index + 1).flat()].filter((other) => other !== name);
      const patterns = [folders(forbidden, "Imports run one way; see docs/architecture.md.")];
      if (name === "language") patterns.push(folders(["package"], "The language knows no XML."));
      if (name !== "catalog") patterns.push(prisma);
      const folder = `${parent}/${name}`;
      return [restrict(folder, patterns), ...restrictWithin(folder, forbidden)];
    }),
  );
}

export default defineConfig(
  globalIgnores(["**/dist/", "data/", "**/generated/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["src/studio/**", "examples/frontend/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**"],
    rules: {
      eqeqeq: "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression",
          message: "Give the assignment a statement of its own.",
        },
        { selector: "SequenceExpression", message: "Write one statement for each step." },
      ],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  restrictWithin("src", ["studio"]),
  restrict("src/studio", [
    folders(ORDERS.src.join(" ").split(" "), "The studio reaches the server only through GraphQL."),
  ]),
);
