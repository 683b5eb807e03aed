import { compile } from "../../../../src/engine/compile.js";
import { readResult } from "../../../support/read-result.js";

export const text = (content) => `<w:p><w:r><w:t>${content}</w:t></w:r></w:p>`;

/** Makes a file count as edited by hand, whatever else it holds. */
export const edited = (file) => Buffer.concat([file, Buffer.from("<#-- edited -->")]);

export async function render(file, data = {}, { include, ...options } = {}) {
  const template = await compile(edited(file), { include });
  return readResult(await template.render(data, options));
}

export const kindsOf = (template) =>
  Object.fromEntries(template.fields.map(({ path, kind, required }) => [path, required ? `${kind}!` : kind]));

export async function failure(promise) {
  const { code, problems } = await promise.then(
    () => Promise.reject(new Error("It was not refused.")),
    (error) => error,
  );
  return { code, problems };
}
