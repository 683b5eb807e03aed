import { DEFAULT_LIMITS } from "../../dist/errors/limits.js";
import { finishPdf } from "../../dist/finishing/finish-pdf.js";
import { joinPdfs } from "../../dist/finishing/join-pdfs.js";
import { openPdf } from "../../dist/finishing/open-pdf.js";
import { compile } from "../../dist/index.js";
import { uploadInput } from "../processes/docgate-server.js";
import { figure, interleave, median, printTable, ratio, target } from "../report.js";
import { dataOf, WORKLOADS } from "../workloads/workloads.js";

const MOST_GROWTH = 12;
const ORIGIN = { code: "INVALID_DATA" };

async function cpuMs(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export async function finishing({ quick }) {
  const { letter } = WORKLOADS;
  const template = await compile(Buffer.from(uploadInput("letter", letter).file, "base64"));
  const pdfs = [];
  while (pdfs.length < 100) pdfs.push(await template.render(dataOf(letter, pdfs.length + 1), { format: "PDF" }));
  const parts = pdfs.map((bytes, index) => ({ bytes, bookmark: `Letter ${index + 1}`, origin: ORIGIN }));
  const join = (count) => joinPdfs(parts.slice(0, count), DEFAULT_LIMITS);
  const joined = await openPdf(await join(100), DEFAULT_LIMITS, ORIGIN);
  if (joined.getPageCount() !== 100) throw new Error(`The joined PDF has ${joined.getPageCount()} pages.`);

  const finish = (options) => () => finishPdf(pdfs[0], options, DEFAULT_LIMITS);
  const jobs = {
    "Join 10 letters": () => join(10),
    "Join 100 letters": () => join(100),
    "Append a letter to another": finish({ append: [pdfs[1]] }),
    "Attach a file": finish({ attachments: [{ fileName: "letter.pdf", file: pdfs[1] }] }),
    "Protect with a password": finish({ password: "sesame" }),
  };
  await interleave(quick ? 1 : 5, Object.values(jobs), cpuMs);
  const times = (await interleave(quick ? 3 : 21, Object.values(jobs), cpuMs)).map(median);
  const [ten, hundred] = times;
  const growth = [ratio(hundred / ten), ...target(`at most ${MOST_GROWTH}×`, hundred <= MOST_GROWTH * ten)];
  printTable(
    "Finishing PDFs",
    "Median CPU time in one process, on one-page letters that are read as untrusted files.",
    [
      ["Job", "ms", "Against 10", "Target", "Met"],
      ...Object.keys(jobs).map((job, index) => [job, figure(times[index]), ...(index === 1 ? growth : ["", "", ""])]),
    ],
  );
}
