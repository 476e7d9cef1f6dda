/** The Price tab's cautions, for each leg of a range. */
import { readLegs } from "../../functions/book/legs";
import { readOptions } from "../../functions/settings/read";
import type { Form } from "../inputs/form";
import { coverageOf } from "../market/cautions";
import type { Caution } from "../parts/cautions";
import { contractCautions, marketCautions } from "../price/cautions";
import { termsOf } from "../price/contract";
import { count } from "../text";

const MOST_SHOWN = 3;

/** Each leg as the Price tab would hold it, without any cell that its type has no use for. */
function legForms(form: Form): Form[] {
  const { columns, quantities } = readLegs(form.block("legs")!);
  return quantities.map((_, leg) => {
    const { type, strike, expiry, barrier, terms } = columns;
    const keys = termsOf(type[leg][0]);
    const upper = readOptions(form.settings, [terms[leg]]).get("upper");
    return form.with({
      type: type[leg][0],
      expiry: expiry[leg][0],
      terms: terms[leg][0],
      strike: keys.some((key) => key === "strike" || key === "fixing") ? strike[leg][0] : null,
      barrier: keys.some((key) => ["barrier", "upBarrier", "knockIn"].includes(key)) ? barrier[leg][0] : null,
      upper: keys.includes("upper") ? upper : null,
    });
  });
}

/** For a form whose legs have been priced. */
export function legCautions(form: Form): Caution[] {
  const forms = legForms(form);
  const coverage = coverageOf(forms[0]);
  const legs = forms.flatMap((leg, i) =>
    contractCautions(leg, coverage)
      .slice(0, 1)
      .map(({ title, text }) => ({ number: i + 1, title: `Leg ${i + 1}: ${title}`, text })),
  );
  const rest = legs.slice(MOST_SHOWN);
  const more = {
    title: `Check ${count(rest.length, "more leg")} too,`,
    text: `starting with leg ${rest[0]?.number}.`,
  };
  return [...marketCautions(form), ...legs.slice(0, MOST_SHOWN), ...(rest.length > 0 ? [more] : [])];
}
