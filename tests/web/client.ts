// A client typed by the document. The test generates schema.d.ts beside a copy of this file.
import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

export async function costs(baseUrl: string): Promise<(number | string | undefined)[]> {
  const client = createClient<paths>({ baseUrl });
  const item = { demand: [90, 120, 80, 70], fixed_cost: 500, holding_cost: 2 };
  const solved = await client.POST("/solve", { body: item });
  const planned = await client.POST("/plan", { body: { items: [item], compare: ["groff"] } });
  const first = planned.data?.items[0];
  // @ts-expect-error: the document does not offer this method
  const refused = await client.POST("/solve", { body: { ...item, method: "guess" } });
  const together = await client.POST("/plan", {
    body: {
      calendar: { start: "2027-03-01", end: "2027-03-22", period: "week" },
      suppliers: [{ id: "acme", fixed_cost: 500 }],
      items: [{ ...item, fixed_cost: 0, sources: [{ supplier: "acme" }] }],
    },
  });
  const tables = await client.POST("/plan/tables", {
    body: { demand: "item,1,2,3,4\nbolt,90,120,80,70\n", fixed_cost: 500, holding_cost: 2 },
    bodySerializer: (fields) => {
      const form = new FormData();
      Object.entries(fields).forEach(([name, value]) => form.append(name, String(value)));
      return form;
    },
  });
  return [solved.data?.cost, first?.status === "ok" ? first.cost : undefined,
    together.data?.lower_bound,
    typeof tables.data === "object" && "total_cost" in tables.data ? tables.data.total_cost : 0,
    refused.error?.code];
}
