/** Bytes to text: UTF-8 and UTF-16, with or without a byte-order mark, and otherwise Windows-1252. */
import { InputError } from "../src/failure";

const BYTES_TO_SAMPLE = 2000;

export function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/** Without a mark, UTF-16 shows in the zero byte that goes with each digit and Latin letter. */
function utf16Of(bytes: Uint8Array): string | null {
  if (startsWith(bytes, [0xff, 0xfe])) return "utf-16le";
  if (startsWith(bytes, [0xfe, 0xff])) return "utf-16be";
  const sample = bytes.subarray(0, BYTES_TO_SAMPLE);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return "utf-16le";
  return zerosAt(0) > sample.length / 4 ? "utf-16be" : null;
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: !startsWith(bytes, [0xef, 0xbb, 0xbf]) }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 decodes this as Latin-1, which has no € and no dashes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The text has "\n" for every kind of line end, and no marks from files that were joined end to end. */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.includes("\0")) {
    throw new InputError(
      "The file is neither text in UTF-8, UTF-16 or Windows-1252 nor an .xlsx workbook. Save it as CSV.",
    );
  }
  const endOfFile = "\x1a";
  return text
    .replace(/\r{0,2}\n|\r/g, "\n")
    .replaceAll("\ufeff", "")
    .replaceAll(endOfFile, "");
}
