import { readFileSync } from "node:fs";
import { Command, Option } from "commander";

const AS_FREEMARKER = ["--as-freemarker", "an .ftl takes the data that FreeMarker took, Word XML included"] as const;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A command's code is loaded when it runs, so that `render` loads no server and no database. */
export function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("docgate")
    .description(`${description}.`)
    .version(version)
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText("after", "\nSettings come from the environment and from ./.env; .env.example lists them all.");
  addFileCommands(program.commandsGroup("With files, and no server:"));
  addCatalogCommands(program.commandsGroup("With the catalog in DATA_DIR or DATABASE_URL:"));
  addRemoteCommands(program.commandsGroup("With a running server:"));
  program.commandsGroup("Help:").helpCommand(true);
  return program;
}

function templateCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument("<template>", "an Office file with markers, an .ftl, a PDF form or a pack")
    .option("--settings <file>", "field settings (default: the .settings.json file beside the template)")
    .option(...AS_FREEMARKER)
    .option("--e-invoice", "the template gets the field invoice, and its PDFs are Factur-X e-invoices")
    .option("--base <file>", "the .docx that a bare, hand-edited document.xml belongs to");
}

const several = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function addFileCommands(program: Command): void {
  templateCommand(program, "fields")
    .description("list a template's fields and warnings")
    .option("--json", "print the fields as JSON")
    .addOption(new Option("--sample", "print data that render accepts").conflicts("json"))
    .addOption(new Option("--json-schema", "print the JSON Schema of the data").conflicts(["json", "sample"]))
    .action(async (template, options) => (await import("./commands/fields.js")).fields(template, options));

  templateCommand(program, "render")
    .description("make a document, or a zip with one for each record")
    .argument("[data]", "a JSON, JSON Lines, XML, CSV or XLSX file, or - for standard input")
    .requiredOption("-o, --output <file>", "a document, a .zip, or - for standard output")
    .option(
      "-f, --format <format>",
      "such as docx, word-xml or pdf (default: by the output's name, else by the template)",
    )
    .option("--locale <tag>", "how numbers and dates are written, such as de-CH")
    .option("--data-locale <tag>", "how numbers and dates in the data are read (default: --locale)")
    .option("--encoding <name>", "of the data file, such as windows-1250 (default: inferred from the file)")
    .option("--time-zone <name>", "such as Europe/Zurich (default: UTC)")
    .option("--now <time>", "what .now stands for, such as 2026-03-04T14:30:00Z")
    .option("--file-name <pattern>", "the name of each document in a zip; may hold markers")
    .option("--sheet <name>", "the workbook's sheet to read (default: the one that names the most fields)")
    .option("--header-row <number>", "the row with the headings (default: the one that names the most fields)")
    .option(
      "--column <heading=field>",
      "a column's field, as in Client=customer or C:Name=contact; repeatable",
      several,
    )
    .option("--combine", "make one Word document or PDF of all records")
    .option("--files <folder>", "read pictures and documents that the data gives as paths from this folder")
    .option("--picture-ppi <number>", "scale pictures down to this many pixels an inch, such as 300")
    .option("--update-fields", "have Word refresh the page numbers of the contents when it opens the file")
    .option("--pdf-archive", "make PDF/A-2b")
    .option("--pdf-tagged", "make a PDF with structure, for screen readers")
    .option("--pdf-engine <name>", "built-in or libreoffice (default: built-in for all that it can draw)")
    .option("--pdf-append <file>", "add the pages of this PDF (may be repeated)", collect)
    .option("--pdf-attach <file>", "attach this file (may be repeated)", collect)
    .option("--pdf-password-file <file>", "protect the PDF with the password in this file")
    .option("--pdf-password-field <path>", "protect each PDF with the password that its record has there")
    .option("--pdf-invoice-xml <file>", "make an e-invoice with this Factur-X XML")
    .option("--pdf-sign", "sign with the key in PDF_SIGNING_FILE")
    .option("--ignore-unknown", "drop keys and columns that the template does not use")
    .option("--strict", "fail on a warning about a document, and write nothing")
    .action(async (template, data, options) => (await import("./commands/render.js")).render(template, data, options));

  templateCommand(program, "compile")
    .description("print a template's Handlebars program")
    .action(async (template, options) => (await import("./commands/compile.js")).printProgram(template, options));

  program
    .command("convert")
    .description("rewrite another engine's template with docgate's markers")
    .argument("<template>", "a .docx with the other engine's tags")
    .requiredOption("-o, --output <file>", "the new .docx; its settings file is written beside it")
    .option(
      "--from <dialect>",
      "docxtemplater, easy-template-x, poi-tl, handlebars, carbone, docxtpl, docx-templates, velocity or phpword",
    )
    .option("--data <file>", "JSON that the old template took; repeatable", several)
    .option("--delimiters <pair>", "such as '[[ ]]'")
    .option("--filter <name=suffix>", `an application's filter, such as 'money=?currency("EUR")'; repeatable`, several)
    .option("--picture <name>", "a name that is a picture; repeatable", several)
    .option("--row <name>", "a name whose row PHPWord clones; repeatable", several)
    .action(async (template, options) => (await import("./commands/convert.js")).convertFile(template, options));
}

function addCatalogCommands(program: Command): void {
  program
    .command("serve")
    .description("serve the API, the studio and the playground")
    .action(async () => (await import("./commands/serve.js")).serve());

  program
    .command("worker")
    .description("take batches, webhooks and sweeps from PostgreSQL, and serve nothing")
    .action(async () => (await import("./commands/serve.js")).worker());

  const keys = program.command("keys").description("create, list and revoke API keys");
  keys
    .command("create")
    .description("print a new key, which is never shown again")
    .option("--name <name>", "what the key is for", "unnamed")
    .addOption(new Option("--role <role>", "what it may do").choices(["admin", "generate"]).default("generate"))
    .option("--template <names...>", "the only templates that a generate key may use")
    .option("--sign", "let a generate key sign PDFs")
    .action(async (options) => (await import("./commands/keys.js")).createKey(options));
  keys
    .command("list")
    .description("list the keys, without their secrets")
    .option("--json", "print them as JSON")
    .action(async (options) => (await import("./commands/keys.js")).listKeys(options));
  keys
    .command("revoke")
    .description("revoke a key for good")
    .argument("<key>", "its id or its name")
    .action(async (key) => (await import("./commands/keys.js")).revokeKey(key));

  program
    .command("export")
    .description("write all templates, versions and keys to a backup")
    .argument("[file]", "the backup, or - for standard output", "-")
    .action(async (file) => (await import("./commands/transfer.js")).exportTo(file));
  program
    .command("import")
    .description("add a backup's templates, versions and keys")
    .argument("<file>", "the backup, or - for standard input")
    .action(async (file) => (await import("./commands/transfer.js")).importFrom(file));
}

function addRemoteCommands(program: Command): void {
  const remoteCommand = (name: string): Command =>
    program
      .command(name)
      .option("--url <url>", "the server (default: DOCGATE_URL, else this machine's PORT)")
      .option("--key <key>", "a key or token (default: DOCGATE_KEY, which other users cannot see)");

  remoteCommand("schema")
    .description("print the GraphQL schema, derived types included")
    .option("-o, --output <file>", "write it to a file", "-")
    .action(async (options) => (await import("./commands/schema.js")).schema(options));
  remoteCommand("push")
    .description("upload a folder of templates")
    .argument("<folder>", "holds templates named <name>[.<locale>].<extension>")
    .option(...AS_FREEMARKER)
    .option("--label <label>", "name the uploaded versions, such as by a commit")
    .option("--check", "only report faults, breaking changes and the test data that would be refused")
    .option("--strict", "fail if a template refuses its stored test data or a .data.json file beside it")
    .option("--allow-breaking", "accept changes that break existing callers")
    .action(async (folder, options) => (await import("./commands/push.js")).push(folder, options));
}
