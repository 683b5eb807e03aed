import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs", { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const anchorsOf = (path) =>
  readFileSync(path, "utf8")
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

it.each(PAGES)("every link of %s leads somewhere", (page) => {
  const prose = readFileSync(page, "utf8").replace(/```[^]*?```|`[^`\n]*`/g, "");
  const isDead = (link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect((prose.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []).filter(isDead)).toEqual([]);
});
