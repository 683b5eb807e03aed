// `prepare` does all that an engine lets one do ahead of time, and answers a function from data to the file's bytes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const BRACES = {
  field: (name) => `{${name}}`,
  rows: ([first, ...rest]) => [
    [`{#items}{${first}}`, ...rest.slice(0, -1).map(BRACES.field), `{${rest.at(-1)}}{/items}`],
  ],
};

export const ENGINES = {
  docgate: {
    syntax: { field: (name) => `\${${name}}`, rows: (columns) => [columns.map((name) => `\${items_${name}}`)] },
    async prepare(bytes) {
      const { compile } = await import("../dist/index.js");
      const template = await compile(bytes);
      return (data) => template.render(data);
    },
  },
  docxtemplater: {
    syntax: BRACES,
    async prepare(bytes) {
      const { default: Docxtemplater } = await import("docxtemplater");
      const { default: PizZip } = await import("pizzip");
      // An instance renders only once.
      return (data) => new Docxtemplater(new PizZip(bytes), { paragraphLoop: true }).render(data).toBuffer();
    },
  },
  "easy-template-x": {
    syntax: BRACES,
    async prepare(bytes) {
      const { TemplateHandler } = await import("easy-template-x");
      const handler = new TemplateHandler();
      return (data) => handler.process(bytes, data);
    },
  },
  "docx-templates": {
    syntax: {
      field: BRACES.field,
      rows: (columns) => [["{FOR item IN items}"], columns.map((name) => `{$item.${name}}`), ["{END-FOR item}"]],
    },
    async prepare(template) {
      const { createReport } = await import("docx-templates");
      // Its sandbox costs more than all the rest, and is not needed for a trusted template.
      const options = { template, cmdDelimiter: ["{", "}"], noSandbox: true, maximumWalkingDepth: Infinity };
      return async (data) => Buffer.from(await createReport({ ...options, data }));
    },
  },
  carbone: {
    syntax: {
      field: (name) => `{d.${name}}`,
      rows: (columns) => [columns.map((name) => `{d.items[i].${name}}`), [`{d.items[i+1].${columns[0]}}`]],
    },
    async prepare(bytes, folder, extension = "docx") {
      const { default: carbone } = await import("carbone");
      const path = join(folder, `carbone-${process.pid}.${extension}`);
      writeFileSync(path, bytes);
      const render = promisify(carbone.render.bind(carbone));
      return (data) => render(path, data, {});
    },
  },
};

export const PEERS = Object.keys(ENGINES).filter((name) => name !== "docgate");
