/** Made-up downloads with a skew, which state their own date and spot. */
import { BSPRICE } from "../../functions/node";

export interface Made {
  readonly name: string;
  readonly date: string;
  readonly spot: number;
  readonly rate: number;
  readonly yield: number;
  readonly vol: number;
}

export const LARGE: Made = {
  name: "large",
  date: "2026-01-30",
  spot: 6934,
  rate: 0.045,
  yield: 0.01,
  vol: 0.18,
};
export const SMALL: Made = {
  name: "small",
  date: "2025-06-02",
  spot: 1290,
  rate: 0.01,
  yield: 0.03,
  vol: 0.25,
};

const DAYS = [73, 365];
const SHARES = [0.7, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.2];

export const volAt = ({ spot, vol }: Made, strike: number) => vol - 0.15 * Math.log(strike / spot);

export const daysAfter = ({ date }: Made, days: number) =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/** A European's price in that market, from its closed form. */
export async function vanilla(made: Made, type: string, strike: number, years: number) {
  return (
    await BSPRICE(type, made.spot, strike, years, made.rate, volAt(made, strike), made.yield)
  )[0][0] as number;
}

export async function chainRows(made: Made) {
  const rows: (string | number)[][] = [
    ["quote_date", "underlying_price", "expiration", "strike", "type", "bid", "ask", "style"],
  ];
  for (const days of DAYS) {
    for (const strike of SHARES.map((share) => Math.round(share * made.spot))) {
      for (const type of ["call", "put"]) {
        const mid = await vanilla(made, type, strike, days / 365);
        const half = Math.min(0.02 * mid, 1e-4 * made.spot);
        const sides = [mid - half, mid + half].map((price) => Number(price.toFixed(4)));
        rows.push([made.date, made.spot, daysAfter(made, days), strike, type, ...sides, "european"]);
      }
    }
  }
  return rows;
}

export const csvOf = (rows: readonly (readonly unknown[])[]) => rows.map((row) => row.join()).join("\n");
