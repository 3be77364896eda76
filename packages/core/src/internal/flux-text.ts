// Not public. Writes Flux text where values cannot be bound, as in the tasks of `admin`.

export { fluxKey, fluxString } from '../flux/literal-text.js'
export { withPreamble } from '../flux/script.js'
export { isFluxSource, TO_FLUX } from '../flux/template.js'
