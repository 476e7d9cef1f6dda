/**
 * TR-BDF2, written as two implicit stages with one matrix. With γ = 1 − 1/√2, a step Δt back from V is
 *
 *     (1 − γΔt·L) W = V,     (1 − γΔt·L) V′ = (1 + √2)·W − √2·V.
 *
 * It is second order and L-stable, and needs no explicit product L·V. The exercise floor holds inside both
 * stages, which keeps an American second order; flooring after the step would make it first order.
 */
export const GAMMA = 1 - Math.SQRT1_2;
export const GAIN = 1 + Math.SQRT2;
export const KEEP = 1 - GAIN;
