import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "../../dist/index.js";
import { figure, printTable, ratio, target } from "../report.js";
import { FTL_REPORT, ftlData } from "../workloads/ftl-report.js";

const JAR = process.env.FREEMARKER_JAR ?? "/usr/share/java/freemarker.jar";
const DRIVER = fileURLToPath(new URL("../processes/FreeMarkerTime.java", import.meta.url));
const SIZES = [
  { name: "5 rows", data: ftlData(1, 5), count: 3000 },
  { name: "750 rows", data: ftlData(50, 15), count: 60 },
];
const TARGETS = { WORD_XML: 2, DOCX: 3 };
const ROUNDS = 5;

async function cpuTime(template, data, format, count) {
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = process.cpuUsage();
    for (let turn = 0; turn < count; turn++) await template.render(data, { format });
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1000 / count);
  }
  return least;
}

export async function ftl({ quick, folder }) {
  if (spawnSync("javac", ["-version"]).error || !existsSync(JAR)) {
    return console.log("## Hand-edited .ftl\n\nSkipped: it needs a JDK, and FreeMarker's jar in FREEMARKER_JAR.\n");
  }
  const template = await compile(Buffer.from(FTL_REPORT), { asFreeMarker: true });
  const files = [join(folder, "report.ftl"), join(folder, "data.json")];
  writeFileSync(files[0], FTL_REPORT);
  const rows = [];
  for (const { name, data, count: usual } of SIZES) {
    const count = quick ? 2 : usual;
    writeFileSync(files[1], JSON.stringify(data));
    const java = execFileSync("java", ["-cp", JAR, DRIVER, ...files, String(count)], { encoding: "utf8" }).split("\n");
    for (const [index, [format, most]] of Object.entries(TARGETS).entries()) {
      const [own, theirs] = [await cpuTime(template, data, format, count), Number(java[index])];
      rows.push([
        `${name}, ${format}`,
        figure(own),
        figure(theirs),
        ratio(own / theirs),
        ...target(`${most}×`, own <= most * theirs),
      ]);
    }
  }
  printTable(
    "Hand-edited .ftl",
    `CPU time for a document, the least of ${ROUNDS} rounds. FreeMarker is warm and writes UTF-8 bytes, for DOCX through Java's zip.`,
    [["Report", "docgate ms", "FreeMarker ms", "Ratio", "At most", "Met"], ...rows],
  );
}
