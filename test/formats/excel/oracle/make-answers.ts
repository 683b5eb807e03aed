// Writes answers.jsonl from LibreOffice Calc. Run it with `npx tsx test/formats/excel/oracle/make-answers.ts`.
import { writeFileSync } from "node:fs";
import { recalculated } from "../calc.js";
import { cell, xlsx } from "../workbook.js";
import { escape } from "../../../support/word.js";
import { seededFormulas, TABLE } from "./formulas.js";

const formulas = [...new Set(seededFormulas(5000))];
const rows = formulas.map((formula) => [cell(null, "General", `><f>${escape(formula.slice(1))}</f>`)]);
const [{ values }] = recalculated([xlsx([...TABLE, ...rows])]);
const lines = formulas.map((formula, index) => JSON.stringify([formula, values[`A${TABLE.length + index + 1}`]]));
writeFileSync(new URL("answers.jsonl", import.meta.url), `${lines.join("\n")}\n`);
