/** Eight lanes in WebAssembly SIMD, where the host has it. */
import { KERNEL_BYTES } from "./kernel.generated.js";
import { bytesFor, growing, layOut, type Lanes, type LaneSupply } from "./lanes";

export const SIMD_WIDTH = 8;
const PAGE_BYTES = 65536;

interface KernelExports {
  factor(size: number, last: number): void;
  eliminate(size: number, last: number): void;
  substitute(size: number, last: number, gain: number, keep: number): void;
}

function eightLanes(module: WebAssembly.Module, rows: number): Lanes {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytesFor(SIMD_WIDTH, rows) / PAGE_BYTES) });
  const instance = new WebAssembly.Instance(module, { env: { memory } });
  const { factor, eliminate, substitute } = instance.exports as unknown as KernelExports;
  const size = 8 * SIMD_WIDTH * rows;
  return {
    ...layOut(memory.buffer, SIMD_WIDTH, rows),
    width: SIMD_WIDTH,
    factor: (last) => factor(size, last),
    eliminate: (last) => eliminate(size, last),
    substitute: (last, gain, keep) => substitute(size, last, gain, keep),
  };
}

function load(): LaneSupply | null {
  try {
    const module = new WebAssembly.Module(KERNEL_BYTES);
    const supply = growing((rows) => eightLanes(module, rows));
    supply(1);
    return supply;
  } catch {
    // No WebAssembly, no SIMD, or a policy that forbids compiling. The scalar lane gives the same bits.
    return null;
  }
}

let loaded: LaneSupply | null | undefined;
let wanted = true;

/** null where the host cannot run the kernel. */
export function simdLanes(): LaneSupply | null {
  if (!wanted) return null;
  if (loaded === undefined) loaded = load();
  return loaded;
}

/** Lets the tests and the benchmark compare the two paths. */
export function useSimd(on: boolean): void {
  wanted = on;
}
