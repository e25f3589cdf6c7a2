// What the API answers, as far as the dashboard reads it. /v3/api-docs describes every field.
/**
 * @template T
 * @typedef {{items: T[], next?: string | number | null}} Page
 */
/**
 * @typedef {object} Summary
 * @property {number} id
 * @property {string} status
 * @property {string} intervalStart
 * @property {string} intervalEnd
 * @property {string} deadline
 * @property {string} [reason]
 * @property {string} [voidReason]
 * @property {boolean} [rehearsal]
 * @property {number} attempts
 * @property {number} rounds
 * @property {number} exchanges
 * @property {number} exclusionCount
 * @property {number} [clearingSeconds]
 * @property {number} [balancePrice]
 * @property {{buyPrice: number, sellPrice: number}} [utility]
 * @property {number} [sharedKwh]
 * @property {number} [minSharingPrice]
 * @property {number} [maxSharingPrice]
 * @property {number} [congestedCount]
 */
/**
 * @typedef {{community: string, bus?: string, members: number, basePrice: number, sharingPrice: number,
 *   netExportKw: number}} Position
 * @typedef {{limitKw?: number, flowKw: number, congestionPrice: number}} Limit
 * @typedef {Limit & {fromBus: string, toBus: string}} Line
 * @typedef {Limit & {constraint: string}} Constraint
 * @typedef {{community: string, prosumer?: string, reason: string, detail: string, standingBid: boolean}} Exclusion
 * @typedef {Summary & {algorithm?: string, currency?: string, rootBus?: string, communities: Position[], lines: Line[],
 *   constraints: Constraint[], exclusions: Exclusion[]}} Clearing
 * @typedef {{imbalanceKw: number, overloadKw: number, slackKw: number, communityErrorKw: number}} Residuals
 * @typedef {{round: number, exchanges: number, balancePrice: number, residuals: Residuals}} Round
 * @typedef {{community: string, basePrices: number[], sharingPrices: number[], exportsKw: number[]}} Curve
 * @typedef {{clearing: number, intervalStart: string, intervalEnd: string, community: string, prosumer: string,
 *   sharedKw: number, sharingPrice: number, amount: number}} Award
 * @typedef {{community: string, members: number, connected: number, nodeAlive: boolean}} Presence
 * @typedef {{serverTime: string, name: string, currency: string, timeZone: string, paused: boolean,
 *   next?: {intervalStart: string, intervalEnd: string, at: string}, running?: Summary, last?: Summary,
 *   communities: Presence[], missingPrices: {tariff: string, from: string, summary: string}[]}} Status
 * @typedef {{role: string, communities: string[], prosumers?: string[]}} Holder
 * @typedef {{start: string, end: string} & Record<string, number | undefined>} Point
 * @typedef {{label: string, intervals: number, missingReadings: number, awardedKwh: number, meteredKwh?: number,
 *   sharedImportKwh: number, sharedExportKwh: number, meanBuyPrice?: number, meanSellPrice?: number,
 *   retailBuyPrice?: number, retailSellPrice?: number, bought: number, sold: number, sharing: number,
 *   charges: Record<string, number>, payback: number, deviation: number, undelivered: number, invoiced: number,
 *   utility: number, total: number, alone?: number, saving?: number, estimatedSaving?: number}} StatementLine
 * @typedef {{community: string, prosumer?: string, from?: string, to?: string, currency: string, basis: string,
 *   provisional: boolean, unsettledClearings: number, unclearedIntervals: number, waitingIntervals: number,
 *   unbilledIntervals: number, unbilled: {from: string, to: string, intervals: number, reason: string}[],
 *   totals: StatementLine, lines: StatementLine[], operator?: {total: number},
 *   charges: {name: string, recipient: string, amount: number}[], unallocatedKwh?: number,
 *   unbalancedIntervals?: number, voidClearings: number, rehearsals: number, lastInterval?: string}} Statement
 * @typedef {{basis: string, from?: string}} BasisRule
 * @typedef {{from?: string, to?: string, currency: string, current: boolean, members: number, losingMembers: number,
 *   lost: number, communities: {community: string, losingMembers: number, lost: number}[]}} Losses
 * @typedef {{tariff?: string, buyPrice?: number, sellPrice?: number, missing?: string, chargeOnBought: number,
 *   chargeOnSold: number}} IntervalPrices
 * @typedef {{intervals: number, stretches: number, first: {start: string, end: string}[]}} Stretches
 * @typedef {{prosumer: string, missing: Stretches, estimated: Stretches}} MemberReadings
 * @typedef {{over: boolean, intervals: number, unread: Stretches, members: MemberReadings[],
 *   prices: {tariff: string, prosumers: string[], missing: Stretches}[], busy: boolean, settled: boolean,
 *   maySettle: boolean, hasIssuer: boolean, settlement: {basis: string, settledIntervals: number,
 *   incompleteIntervals: number,
 *   waitingIntervals: number, unbilledIntervals: number, unbilled: Statement["unbilled"]}}} MonthOverview
 * @typedef {{number?: string, kind: string, file: string, dueDate: string, recipient: {name?: string, iban?: string},
 *   community: string, prosumer: string, household: number, month: string, currency: string, total: number,
 *   saving?: number}} Invoice
 * @typedef {{issued: boolean, obstacles: {reason: string, detail: string}[], warnings: string[],
 *   invoices: Invoice[]}} InvoiceMonth
 * @typedef {Record<string, string | undefined>} Details
 * @typedef {{place: string, cause: string}} Fault
 */
/**
 * A view builds its nodes once. `refresh` fills them in place, at first and whenever the market moves.
 * @typedef {{title: string, nodes: import("./ui/dom.js").Child[], refresh: () => Promise<unknown>,
 *   followsRounds?: boolean}} View
 */
export {};
