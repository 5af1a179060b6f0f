// What the service answers, as far as the page reads it. openapi.json has it all.

/**
 * @typedef {object} Problem
 * @property {string} [code]
 * @property {string} detail
 * @property {string} [pointer]
 * @property {string} [table]
 * @property {number} [row]
 * @property {string} [column]
 * @property {string} [field]
 * @property {string[]} [choices]
 *
 * @typedef {object} Order
 * @property {number} period
 * @property {number} release_period
 * @property {number} quantity
 * @property {number} [packs]
 * @property {number} [value]
 * @property {string} [supplier]
 * @property {string} [date]
 * @property {string} [release_date]
 * @property {string} [label]
 * @property {string} [release_label]
 *
 * @typedef {{period: number, quantity: number, date?: string}} Amount
 * @typedef {Amount & {action: string, id?: string, to_period?: number, to_date?: string}} Advice
 *
 * @typedef {{demand: number[], safety_stock: number[], mean: number, sd: number, fill_rate: number,
 *   position: number, reorder_level: number}} Forecast
 * @typedef {{date?: string, period?: number, quantity: number}} Line
 * @typedef {Record<string, number>} ReplayFigures
 *
 * @typedef {object} SentItem as the tables' request has it
 * @property {(number | Line)[]} [demand]
 * @property {(number | null | Line)[]} [history]
 * @property {Line[]} [scheduled_receipts]
 * @property {number} [initial_inventory]
 *
 * @typedef {object} Plan an item; with an error it has only its id and name besides
 * @property {string} [id]
 * @property {string} [name]
 * @property {string} [location]
 * @property {Forecast} [forecast]
 * @property {string} status
 * @property {Problem} [error]
 * @property {number[]} plan
 * @property {number[]} inventory
 * @property {Order[]} orders
 * @property {number} cost
 * @property {{fixed: number, purchase: number, carrying: number}} cost_breakdown
 * @property {Amount[]} shortfalls
 * @property {Amount[]} excesses
 * @property {Amount[]} [lost]
 * @property {Amount[]} [expired]
 * @property {Advice[]} [advice]
 * @property {{code: string, detail: string}[]} [notes]
 * @property {Record<string, {cost: number} | null>} baselines
 *
 * @typedef {object} Supplier
 * @property {string} id
 * @property {number} gap
 * @property {number} [min_value]
 * @property {{period: number, date?: string, location?: string, fee: number, below_minimum?: true}[]} deliveries
 * @property {Record<string, {cost: number, saving: number} | null>} baselines
 *
 * @typedef {object} Reading
 * @property {number} rows
 * @property {Record<string, string>} columns
 * @property {string[]} ignored
 * @property {string[]} roles
 * @property {{count: number, first: string[]}} [lacks]
 *
 * @typedef {object} Answer
 * @property {Plan[]} items
 * @property {Problem[]} [warnings]
 * @property {number} failed
 * @property {{periods: number, lotsize: ReplayFigures, reorder_point: ReplayFigures}} [replay]
 * @property {number} total_cost
 * @property {Supplier[]} [suppliers]
 * @property {string[]} [periods]
 * @property {string} [next_run]
 * @property {Record<string, Reading>} tables
 */

export {};
