/** True for a link that a reader of the PDF can follow without opening a file or a program. */
export function isOrdinaryLink(target: string): boolean {
  return /^(https?:|ftp:|mailto:|tel:|#)/i.test(target);
}
