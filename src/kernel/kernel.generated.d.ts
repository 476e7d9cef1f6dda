/** assembly/kernel.ts as WebAssembly. The build writes the module that this file describes. */
export declare const KERNEL_BYTES: Uint8Array<ArrayBuffer>;
