package org.tbdynamics.io.sbml;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The components of an SBML model, with the defaults of its level filled in. A formula is its {@code math} element. */
final class SbmlComponents {
    private SbmlComponents() {}

    /** A component whose id has a value in formulas, and which a rule or an assignment may set. */
    sealed interface Variable {
        String id();

        /** Returns the number that the file gives, which may be NaN, or null if it gives none. */
        @Nullable
        Double value();

        boolean constant();

        /** Returns the name of the XML element, for messages. */
        String element();
    }

    /** A compartment in SBML's sense: a container of species, whose value is its size. */
    record Compartment(String id, @Nullable Double value, boolean constant, boolean zeroDimensional)
            implements Variable {
        @Override
        public String element() {
            return "compartment";
        }
    }

    /** A species, whose value is its initial concentration or else its initial amount. */
    record Species(
            String id,
            @Nullable Double value,
            boolean constant,
            String compartment,
            boolean hasInitialConcentration,
            boolean hasOnlySubstanceUnits,
            boolean boundaryCondition,
            @Nullable String conversionFactor)
            implements Variable {
        @Override
        public String element() {
            return "species";
        }
    }

    /** A global or local parameter. The name is empty if it has none. */
    record Parameter(String id, @Nullable Double value, boolean constant, String name) implements Variable {
        @Override
        public String element() {
            return "parameter";
        }
    }

    /**
     * A reactant or a product, whose value is its stoichiometry.
     *
     * @param id empty if it has none
     * @param stoichiometryMath how Level 2 gives a stoichiometry that is a formula
     */
    record SpeciesReference(
            String id,
            @Nullable Double value,
            boolean constant,
            String species,
            @Nullable Xml stoichiometryMath) implements Variable {
        @Override
        public String element() {
            return "speciesReference";
        }
    }

    record Reaction(
            String id,
            List<SpeciesReference> reactants,
            List<SpeciesReference> products,
            @Nullable Xml kineticLaw,
            List<Parameter> localParameters) {
        List<SpeciesReference> participants() {
            return Stream.concat(reactants.stream(), products.stream()).toList();
        }
    }

    /** An initial assignment or an event assignment. */
    record Assignment(String variable, Xml math) {}

    /** A rate rule or an assignment rule. */
    record Rule(String variable, Xml math, boolean isRate) {}

    /**
     * An event. One without a trigger never fires.
     *
     * @param id empty if it has none
     * @param initialValue the value that the trigger is taken to have just before the start
     */
    record Event(
            String id,
            @Nullable Xml trigger,
            boolean initialValue,
            boolean persistent,
            boolean useValuesFromTriggerTime,
            @Nullable Xml delay,
            @Nullable Xml priority,
            List<Assignment> assignments) {}
}
