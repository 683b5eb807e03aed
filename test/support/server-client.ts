import { docgate, folderWith } from "./cli.js";

/** A free loopback port and a new, empty catalog, unless `settings` say otherwise. */
export const serverEnvironment = (settings) => ({
  PORT: "0",
  DATA_DIR: folderWith(),
  LOAD_EXAMPLES: "false",
  ...settings,
});

/** The ways to use a server that has the settings `env`. Whoever starts the server sets `url`. */
export function serverClient(env) {
  const server = {
    url: "",
    env,

    /** The HTTP response. */
    post: (query, variables = {}, key = env.ADMIN_KEY) =>
      fetch(`${server.url}/graphql`, {
        method: "POST",
        headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
        body: JSON.stringify({ query, variables }),
      }),

    /** The value of the first field. An error is thrown with its `code`, `problems` and HTTP `status`. */
    async ask(query, variables = {}, key = env.ADMIN_KEY) {
      const response = await server.post(query, variables, key);
      const { data, errors } = await response.json();
      if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions, { status: response.status });
      return Object.values(data)[0];
    },

    upload: (name, bytes, input = {}) =>
      server.ask("mutation ($input: UploadTemplateInput!) { uploadTemplate(input: $input) { name version } }", {
        input: { name, file: Buffer.from(bytes).toString("base64"), ...input },
      }),

    generate: (template, data, { select = "url base64", key = env.ADMIN_KEY, ...options } = {}) =>
      server.ask(
        `mutation ($template: String!, $data: JSON!, $options: GenerateOptions) {
          generateDocument(template: $template, data: $data, options: $options) { ${select} }
        }`,
        { template, data, options },
        key,
      ),

    /** Runs a command on this server's catalog. */
    docgate: (...args) => docgate(args, { env }),
  };
  return server;
}
