/** One implied volatility of a European option. */
export interface Quote {
  /** Years from today. */
  readonly expiry: number;
  readonly strike: number;
  readonly vol: number;
  readonly bidVol?: number;
  readonly askVol?: number;
  readonly weight?: number;
}
