import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import pLimit from "p-limit";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { invalid } from "./picture-bytes.js";
import type { SvgDrawing, SvgRequest } from "./svg-process.js";

// A process cannot load TypeScript, so tests of the sources use the built file too.
const ENTRY = new URL("../../dist/pictures/svg-process.js", import.meta.url);
const PROCESSES = 2;

const whenFree = pLimit(PROCESSES);
const idle = new Set<ChildProcess>();

/** It ends with the thread that started it, and does not keep that alive. */
function startProcess(): ChildProcess {
  const child = fork(ENTRY, { execArgv: [], serialization: "advanced", stdio: ["ignore", "ignore", "ignore", "ipc"] });
  child.unref();
  child.channel?.unref();
  const forget = (): void => void idle.delete(child);
  return child.on("exit", forget).on("error", forget);
}

/** False for a damaged file. After a failure the process is gone. */
async function ask(child: ChildProcess, request: SvgRequest, limits: Limits): Promise<SvgDrawing | false> {
  const stop = new AbortController();
  const timer = setTimeout(
    () => stop.abort(limitExceeded(limits, "renderMs", "The SVG takes too long to draw")),
    limits.renderMs,
  );
  const crashed = (): void => stop.abort(invalid("The SVG cannot be drawn. Simplify it, or send it as a PNG."));
  try {
    child.on("exit", crashed).send(request);
    const [drawing] = await once(child, "message", { signal: stop.signal });
    return drawing;
  } catch (error) {
    child.kill("SIGKILL");
    throw stop.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    child.off("exit", crashed);
  }
}

/** Draws in another process, since nothing less can be stopped: a few filters keep the renderer busy for minutes. */
export function drawSvg(request: SvgRequest, limits: Limits): Promise<SvgDrawing> {
  return whenFree(async () => {
    const [child = startProcess()] = idle;
    idle.delete(child);
    const drawing = await ask(child, request, limits);
    idle.add(child);
    if (!drawing) throw invalid("The SVG file is damaged, or has no size. Save the picture again.");
    return drawing;
  });
}
