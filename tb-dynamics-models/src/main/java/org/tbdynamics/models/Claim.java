package org.tbdynamics.models;

import java.util.Locale;
import java.util.function.Supplier;
import org.tbdynamics.model.Model;

/** Something that a paper states about one scenario of its model. Immutable. */
public final class Claim {
    /** How a published claim compares with what the paper's equations give. */
    public enum Verdict {
        /** The same to the printed digits, or a statement that holds. */
        REPRODUCED,
        /** Within 2%. */
        APPROXIMATE,
        /** Further off, or a statement that fails. */
        DIFFERS,
        /**
         * The paper omits an input, so the computed value rests on an assumption that the claim's note states, or a
         * theorem could be neither proved nor refuted.
         */
        UNDERDETERMINED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What the equations give, and how the published figure compares. */
    public record Result(String computed, Verdict verdict) {
        @Override
        public String toString() {
            return computed + " (" + verdict + ")";
        }
    }

    private final String scenario;
    private final Supplier<Model> model;
    private final String subject;
    private final Published published;
    private final String note;

    Claim(String scenario, Supplier<Model> model, String subject, Published published, String note) {
        this.scenario = scenario;
        this.model = model;
        this.subject = subject;
        this.published = published;
        this.note = note;
    }

    /** Returns the scenario in which the claim is checked. */
    public String scenario() {
        return scenario;
    }

    /** Returns what the claim is about, such as {@code R0}. */
    public String subject() {
        return subject;
    }

    /** Returns the figure or statement as the paper prints it. */
    public String published() {
        return published.text();
    }

    /** Returns the cause of a difference or the assumption made, where there is one, and otherwise empty text. */
    public String note() {
        return note;
    }

    /** Computes the value from the model, and compares. */
    public Result check() {
        return published.check().apply(model.get());
    }

    @Override
    public String toString() {
        return subject + " in " + scenario + ": " + published();
    }
}
