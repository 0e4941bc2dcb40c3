package org.tbdynamics.properties;

/**
 * What must hold of one analysis. A method throws a {@link Disagreement} for a wrong answer.
 *
 * @param <A> the answer
 */
interface Property<A> {
    /** Returns whether the question makes sense for a model. */
    default boolean appliesTo(Blueprint blueprint) {
        return !blueprint.dependsOnTime();
    }

    /** Returns whether the analysis follows a jump that the state triggers. The others refuse one. */
    default boolean takesJumps() {
        return false;
    }

    /** Runs the analysis. The library's own exception counts as a refusal, and any other as a disagreement. */
    A answer(Spelling spelling);

    /** Checks an answer against other analyses. If one of those refuses, the answer counts as unchecked. */
    default void checkAgreement(Spelling spelling, A answer) {}

    /** Checks the answer for a rewritten model against that for the model as drawn. */
    default void checkEquivalence(A rewritten, A plain) {}
}
