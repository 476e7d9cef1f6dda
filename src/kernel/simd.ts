/** Eight lanes in WebAssembly SIMD, where the host has it. */
import { KERNEL_BYTES } from "./kernel.generated.js";
import { bytesFor, growing, layOut, type Lanes, type LaneSupply } from "./lanes";

export const SIMD_WIDTH = 8;
const PAGE_BYTES = 65536;

function eightLanes(module: WebAssembly.Module, rows: number): Lanes {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytesFor(SIMD_WIDTH, rows) / PAGE_BYTES) });
  const instance = new WebAssembly.Instance(module, { env: { memory } });
  const { factorAndEliminate, eliminate, locateBoundaries, substitute } =
    instance.exports as unknown as Lanes;
  return {
    ...layOut(memory.buffer, SIMD_WIDTH, rows),
    factorAndEliminate,
    eliminate,
    locateBoundaries,
    substitute,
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
