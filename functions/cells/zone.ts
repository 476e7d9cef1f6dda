/** The time zone that ends a stamp, as in "16:00-04:00", "20:00Z" or "4:00 PM ET". */
import { SERIAL_OF_1970 } from "./date";

/** Hours ahead of UTC. CST and IST are left out, because each is the name of several zones. */
const OFFSETS: Readonly<Record<string, number>> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3 },
  ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, brt: -3 },
  ...{ msk: 3, sast: 2, hkt: 8, sgt: 8, jst: 9, kst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
};

/** Zones whose offset changes with the season. */
const PLACES: Readonly<Record<string, string>> = {
  et: "America/New_York",
  ny: "America/New_York",
  ct: "America/Chicago",
  pt: "America/Los_Angeles",
};

const ZONE = /^([a-z]*)(?:([+-])(\d\d?):?(\d\d)?)?$/;
const LARGEST_OFFSET = 14;
const HOUR = 3_600_000;

const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAt(timeZone: string, time: number): number {
  let format = formats.get(timeZone);
  if (!format)
    formats.set(
      timeZone,
      (format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "shortOffset" })),
    );
  return Number(/[+-]\d+/.exec(format.format(time).replace("−", "-"))?.[0]);
}

/** Hours ahead of UTC, when the zone's clocks show `serial`. NaN for an unknown zone. */
export function zoneOffset(zone: string, serial: number): number {
  const clock = (serial - SERIAL_OF_1970) * 24 * HOUR;
  const [, name = "", sign, hours, minutes = "0"] = ZONE.exec(zone) ?? [];
  if (sign) {
    const offset = Number(hours) + Number(minutes) / 60;
    return offset <= LARGEST_OFFSET && Number(minutes) < 60 ? Number(`${sign}1`) * offset : NaN;
  }
  if (Object.hasOwn(PLACES, name))
    return offsetAt(PLACES[name], clock - HOUR * offsetAt(PLACES[name], clock));
  return Object.hasOwn(OFFSETS, name) ? OFFSETS[name] : NaN;
}
