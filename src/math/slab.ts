/**
 * Short-lived arrays, carved from shared buffers. A typed array with a buffer of its own takes longer
 * to allocate than a coarse grid takes to solve. Each array keeps its whole slab alive and would take
 * it along to another thread, so results must not be made of these.
 */

const SLAB_BYTES = 1 << 17;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

/** An array of zeros. */
export function floats(length: number): Float64Array {
  const bytes = 8 * length;
  if (bytes > SLAB_BYTES / 8) return new Float64Array(length);
  if (used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += bytes;
  return new Float64Array(slab, used - bytes, length);
}
