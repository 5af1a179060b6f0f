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
  return [solved.data?.cost, first?.status === "ok" ? first.cost : undefined, refused.error?.code];
}
