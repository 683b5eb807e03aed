import { fork } from "node:child_process";
import { stopOnExit, nextMessage, stop } from "./children.js";

/** One engine with one workload, in a process of its own, so that no engine pays for another's garbage. */
export async function startRenderer(engine, workload, folder) {
  const script = new URL("./renderer-main.js", import.meta.url);
  const child = stopOnExit(fork(script, [engine, JSON.stringify(workload), folder], { execArgv: ["--expose-gc"] }));
  await nextMessage(child);
  return {
    /** Renders at least `count` documents and for at least `ms`. Answers { times, size, peak, retained }. */
    measure({ ms = 0, count = 1, weigh = false }) {
      child.send({ ms, count, weigh });
      return nextMessage(child);
    },
    stop: () => stop(child),
  };
}
