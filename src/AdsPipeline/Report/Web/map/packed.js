// Reads what PackedNumbers.cs and MapLayer.cs wrote.
import { unzlibSync } from 'fflate';

/** @param {string} base64 Bytes that were compressed with zlib. */
export function inflate(base64) {
  // .NET compresses no bytes to no bytes, which is not a zlib stream.
  if (!base64) return new Uint8Array(0);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return unzlibSync(bytes);
}

/**
 * Whole numbers of seven bits a byte, lowest first. Odd codes are the negative numbers.
 * @param {string} base64
 */
export function unpackNumbers(base64) {
  const bytes = inflate(base64);
  const numbers = new Float64Array(bytes.length);
  let found = 0;
  let code = 0;
  let scale = 1;
  for (let i = 0; i < bytes.length; i++) {
    code += (bytes[i] & 127) * scale;
    scale *= 128;
    if (bytes[i] < 128) {
      numbers[found++] = code & 1 ? -(code + 1) / 2 : code / 2;
      code = 0;
      scale = 1;
    }
  }

  return numbers.subarray(0, found);
}
