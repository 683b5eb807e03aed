import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { ENGINES } from "../engines.js";
import { templateOf } from "../workloads/workloads.js";
import { stopOnExit, stop } from "./children.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const UPLOAD = "mutation ($input: UploadTemplateInput!) { uploadTemplate(input: $input) { mutation inputType } }";
const START = `mutation ($template: String!, $file: Base64, $records: [JSON!], $options: GenerateOptions) {
  startBatch(template: $template, file: $file, records: $records, options: $options) { id } }`;
const PROGRESS = "query ($id: ID!) { batch(id: $id) { state url problems { message } } }";
const POLL_MS = 100;

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** The value of the one field that a GraphQL answer holds. */
export function valueOf({ data, errors }) {
  if (errors) throw new Error(errors[0].message);
  return Object.values(data)[0];
}

export const uploadInput = (name, workload) => ({
  name,
  file: templateOf(workload, ENGINES.docgate.syntax).toString("base64"),
});

/** `docgate serve` with its default settings but for `settings`, in a folder below `folder`. */
export async function startDocgate(folder, { home = mkdtempSync(join(folder, "server-")), ...settings } = {}) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const { PATH, HOME, LIBREOFFICE_PATH } = process.env;
  const env = { PATH, HOME, LIBREOFFICE_PATH, PORT: port, LOAD_EXAMPLES: "false", ...settings };
  const logPath = join(home, "log");
  const log = openSync(logPath, "w");
  const child = stopOnExit(
    spawn(process.execPath, [MAIN, "serve"], { cwd: home, env, stdio: ["ignore", log, "inherit"] }),
  );
  closeSync(log);
  const isReady = () =>
    fetch(`${url}/readyz`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await isReady())) {
    if (child.exitCode !== null) throw new Error("The server did not start; see its output above.");
    await sleep(20);
  }

  async function ask(query, variables) {
    const body = JSON.stringify({ query, variables });
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    const answer = await response.json();
    if (answer.errors) console.error(`The end of the server's log:\n${readFileSync(logPath, "utf8").slice(-3000)}`);
    return valueOf(answer);
  }

  /** Resident bytes, workers included. */
  const memory = async () => 1024 * Number((await promisify(execFile)("ps", ["-o", "rss=", "-p", child.pid])).stdout);

  return {
    url,
    home,
    ask,
    upload: (input) => ask(UPLOAD, { input }),
    /** Starts a batch, and answers the link to its zip once it is done. */
    async runBatch(input) {
      const { id } = await ask(START, input);
      for (;;) {
        await sleep(POLL_MS);
        const { state, url, problems } = await ask(PROGRESS, { id });
        if (state === "FAILED") throw new Error(problems[0].message);
        if (state === "DONE") return url;
      }
    },
    memory,
    /** Only Linux keeps the peak. Elsewhere this is the present size. */
    peakMemory: async () =>
      process.platform === "linux"
        ? 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]
        : memory(),
    stop: () => stop(child),
  };
}
