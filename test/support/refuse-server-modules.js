// Preloaded with `node --import`, this fails any import of server or database code, or of the PDF engine.
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

const PACKAGES = "@apollo|@prisma|@photostructure|express|graphql|jose|pg|pino|piscina|prom-client|type-graphql";
const SERVER_CODE = new RegExp(
  `/node_modules/(${PACKAGES})/|(?<!/node_modules/(?!docgate/).*)/dist/(http/|graphql/|catalog/|pages/(layout/|pdf/|fonts/font-library)|formats/word/printing/)`,
);

// The hooks run in a thread of their own, which loads this file again.
if (isMainThread) register(import.meta.url);

export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  if (SERVER_CODE.test(resolved.url)) throw new Error(`${context.parentURL} loads server code: ${specifier}`);
  return resolved;
}
