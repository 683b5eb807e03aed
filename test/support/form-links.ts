import { vi } from "vitest";

const CREATE = "mutation ($input: FormLinkInput!) { createFormLink(input: $input) { id url token } }";

/** Makes a link on a server from `hostServer` or `startServer`, with the ways to use it. */
export async function createLink(server, input, key = undefined) {
  const link = await server.ask(CREATE, { input }, key);
  const ask = (query, variables) => server.ask(query, variables, link.token);
  return {
    ...link,
    ask,
    form: (select = "values") => ask(`{ form { ${select} } }`),
    submit: (data, select = "base64") =>
      ask(`mutation ($data: JSON!) { submitForm(data: $data) { ${select} } }`, { data }),
    revoke: (by = key) => server.ask("mutation ($id: ID!) { revokeFormLink(id: $id) }", { id: link.id }, by),
  };
}

/** Makes a link eight days ago, on a server from `hostServer`. A short life would end too soon on a busy machine. */
export function createExpiredLink(server, input) {
  vi.setSystemTime(Date.now() - 8 * 86_400_000);
  return createLink(server, input).finally(() => vi.useRealTimers());
}
