// Node's zlib does not expose crc32_combine. A CRC-32 is a polynomial whose highest bit stands for x⁰.
const MODULUS = 0xedb88320;
const X_TO_THE_8TH = 0x00800000;

/** The CRC-32 of two texts in a row, from that of each. Each byte of the second multiplies the first's by x⁸. */
export function combineCrc(first: number, second: number, secondLength: number): number {
  let factor = X_TO_THE_8TH;
  for (let left = secondLength; left > 0; left >>>= 1) {
    if (left & 1) first = multiply(first, factor);
    factor = multiply(factor, factor);
  }
  return (first ^ second) >>> 0;
}

function multiply(left: number, right: number): number {
  let product = 0;
  for (; left !== 0; left <<= 1) {
    if (left & 0x80000000) product ^= right;
    right = (right >>> 1) ^ (right & 1 ? MODULUS : 0);
  }
  return product;
}
