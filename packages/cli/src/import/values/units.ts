/** A number as it is written, and the unit beside it. */
export interface Quantity {
  readonly number: string
  readonly unit: string
}

const MAX_LENGTH = 60
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|CZK`
const UNIT_AFTER =
  /^(?<number>[^\p{L}]*\d(?:e[+-]?\d+)?[)-]?)\s*(?<unit>[\p{L}\p{Sc}°%‰℃℉][^\s]{0,11}|[°º]\s\w)$/u
const UNIT_BEFORE = new RegExp(String.raw`^(?<sign>[-−+(]?)(?<unit>${CURRENCY})\s*(?<number>[^\p{L}]+)$`, 'u')

/** One letter is a unit only in its own case, since codes such as 12b are more common. */
const SYMBOL = new RegExp(String.raw`^(?:[AVWKCFBLNJlmsght]|${CURRENCY})(?:/.+)?$`, 'u')
const NAME =
  /^(?:[%‰]\w*|°[CFK]?|deg[CF]?|[nμumcdhkMGT]i?(?:[AVWBLNJΩmsg]|m[23])|[nμumhkMGT]?i?(?:Wh|Wp|VAh?|varh?|Ah|Hz|Pa|bar|bit|bps|Ω|ohms?|mol|Sv|cal)|m[23]|ft[23]?|in|mi|mph|kph|kn|kts?|lbs?|oz|gal|psi|atm|inHg|mmHg|pp[mb]|dB[Am]?|lx|lux|lm|rpm|bpm|min|sec|hrs?|days?|bytes?|ct|kr|zł|Kč)(?:\/.+)?$/iu

/** Splits `21.5 °C` or `$5` into number and unit. The caller validates the number. */
export function splitUnit(text: string): Quantity | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const trimmed = text.trim()
  const parts = (UNIT_BEFORE.exec(trimmed) ?? UNIT_AFTER.exec(trimmed))?.groups
  if (!parts) return undefined
  const unit = parts.unit!.replace('º', '°').normalize('NFKC').replace(/\s/g, '')
  return { number: (parts.sign ?? '') + parts.number!, unit }
}

/** Whether this is a common unit of measurement or a currency. */
export function isKnownUnit(unit: string): boolean {
  return SYMBOL.test(unit) || NAME.test(unit)
}

/** Whether a person would see a number in this text, with a sign, a unit or a mark such as `<` around it. */
export function looksNumeric(text: string): boolean {
  return (
    text.length <= MAX_LENGTH &&
    /^[^\p{L}\d]{0,4}\d[\d.,'’\s]*(?:e[+-]?\d+)?(?:-|[^\d:/-][^\d\s]{0,11}\d?)?$/iu.test(text)
  )
}
