import { compileFile, type TemplateOptions } from "../templates/local-template.js";

export async function printProgram(path: string, options: TemplateOptions): Promise<void> {
  const { template } = await compileFile(path, options);
  console.log(template.listing());
}
