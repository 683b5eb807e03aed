import { once } from "node:events";

const running = new Set();
process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Makes sure that a child ends when the benchmark does. */
export function stopOnExit(child) {
  running.add(child);
  return child.once("exit", () => running.delete(child));
}

export async function stop(child) {
  if (!running.has(child)) return;
  child.kill();
  await once(child, "exit");
}

export const stopAll = () => Promise.all([...running].map(stop));

export function nextMessage(child) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${child.spawnargs.slice(1).join(" ")} failed; see its output above.`));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message);
    });
  });
}
