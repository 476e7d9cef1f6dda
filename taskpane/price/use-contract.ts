import type { Reading } from "../hooks/use-workbook";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { useInputs } from "../inputs/store";
import { useForm } from "../inputs/use-form";
import { fieldsOf } from "./contract";

/** The current contract: the inputs that its type calls for, and their values. The form also has the inputs `more`. */
export function useContract(more: readonly FieldKey[] = []): {
  fields: readonly FieldKey[];
  form: Reading<Form>;
} {
  const { text, link } = useInputs().inputs.type;
  const linkedType = useForm(["type"]).value?.cell("type");
  const fields = fieldsOf(link ? linkedType : text);
  return { fields, form: useForm([...fields, ...more]) };
}
