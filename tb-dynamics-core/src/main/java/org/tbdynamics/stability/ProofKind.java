package org.tbdynamics.stability;

/** The arithmetic in which a proof's identities and signs were checked. */
public enum ProofKind {
    /** Rational arithmetic, with each parameter taken as the decimal that it prints as, or left as a symbol. */
    EXACT,

    /** Interval arithmetic whose bounds are rounded outwards, so that rounding cannot make a false step pass. */
    OUTWARD_ROUNDED,

    /** Floating point, in which a sum counts as zero if it is under 1e-10 of its terms. */
    FLOATING_POINT
}
