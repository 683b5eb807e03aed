import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export const STARTS = 20;

const inherited = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|ADMIN_KEY|HOST)$/.test(name));
const env = { ...Object.fromEntries(inherited), PORT: "0" };
const stdio = ["ignore", "pipe", "inherit"];

export function runIn(cwd, command, args, more = {}) {
  return execFileSync(command, args, { cwd, env: { ...env, ...more }, encoding: "utf8", stdio });
}

/** Starts a server, hands its address to `use`, and expects it to stop cleanly. */
export async function useServer(cwd, command, args, use) {
  const server = spawn(command, args, { cwd, env, stdio, timeout: 600_000 });
  const exited = once(server, "exit");
  try {
    let url;
    for await (const line of createInterface(server.stdout)) if ((url = JSON.parse(line).url)) break;
    assert.ok(url, "The server did not start.");
    await use(url);
  } finally {
    server.kill();
  }
  assert.deepEqual(await exited, [0, null]);
}

export async function fetchOk(url, options) {
  const response = await fetch(url, options);
  assert.equal(response.status, 200, url);
  return response;
}

async function ask(url, query, variables) {
  const request = { method: "POST", headers: { "content-type": "application/json" } };
  const response = await fetchOk(`${url}/graphql`, { ...request, body: JSON.stringify({ query, variables }) });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined);
  return data;
}

export async function downloadPermit(url) {
  const { template } = await ask(url, '{ template(name: "work-permit") { sampleData } }');
  const mutation = 'mutation ($data: JSON!) { generateDocument(template: "work-permit", data: $data) { url } }';
  const { generateDocument } = await ask(url, mutation, { data: template.sampleData });
  assert.match(await (await fetchOk(generateDocument.url)).text(), /^PK/);
}
