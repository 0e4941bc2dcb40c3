package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.simulation.Simulation;

/** Small SBML documents, with MathML written as {@code {(plus x 1)}}, and the way to the public ones. */
final class Documents {
    private static final Pattern FORMULA = Pattern.compile("\\{([^}]*)}");

    private Documents() {}

    static String level3(String... parts) {
        String body = FORMULA.matcher(String.join("\n", parts))
                .replaceAll(found -> "<math xmlns='http://www.w3.org/1998/Math/MathML'>"
                        + math(new ArrayDeque<>(List.of(found.group(1)
                                .replace("(", " ( ")
                                .replace(")", " ) ")
                                .strip()
                                .split("\\s+", -1))))
                        + "</math>");
        return "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' " + "version='2'><model id='m'>\n"
                + body + "\n</model></sbml>";
    }

    static SbmlModel read(String... parts) {
        return Sbml.parse(level3(parts));
    }

    static double value(SbmlModel file, String output, double time) {
        return Simulation.of(file.model()).until(time).run().value(file.expression(output), time);
    }

    static void assertRefused(String xml, String... phrases) {
        assertThatThrownBy(() -> Sbml.parse(xml))
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContainingAll(phrases);
    }

    static String list(String kind, String... items) {
        return "<listOf" + kind + ">" + String.join("", items) + "</listOf" + kind + ">";
    }

    /** Takes words such as {@code k=2}, or a bare id for no value. */
    static String parameters(String words) {
        return list(
                "Parameters",
                Arrays.stream(words.split(" ", -1))
                        .map(word -> "<parameter id='" + word.replace("=", "' value='") + "' constant='false'/>")
                        .toArray(String[]::new));
    }

    /** Declares a compartment C, and in it species with initial concentrations. */
    static String species(double size, String words) {
        return list("Compartments", "<compartment id='C' size='" + size + "' constant='false'/>")
                + list(
                        "Species",
                        Arrays.stream(words.split(" ", -1))
                                .map(word -> "<species compartment='C' id='"
                                        + word.replace("=", "' initialConcentration='")
                                        + "' hasOnlySubstanceUnits='false'"
                                        + " boundaryCondition='false' constant='false'/>")
                                .toArray(String[]::new));
    }

    /** Takes each side as words such as {@code S 2*I}. */
    static String reaction(String id, String from, String to, String law) {
        return "<reaction id='" + id + "'>" + side("Reactants", from) + side("Products", to) + "<kineticLaw>{" + law
                + "}</kineticLaw></reaction>";
    }

    static String rate(String id, String formula) {
        return "<rateRule variable='" + id + "'>{" + formula + "}</rateRule>";
    }

    static String rule(String id, String formula) {
        return "<assignmentRule variable='" + id + "'>{" + formula + "}</assignmentRule>";
    }

    static String start(String id, String formula) {
        return "<initialAssignment symbol='" + id + "'>{" + formula + "}</initialAssignment>";
    }

    static String event(String id, String trigger, String variable, String value) {
        return "<event id='" + id + "' useValuesFromTriggerTime='true'><trigger initialValue='true' persistent='true'>{"
                + trigger + "}</trigger>"
                + list(
                        "EventAssignments",
                        "<eventAssignment variable='" + variable + "'>{" + value + "}</eventAssignment>")
                + "</event>";
    }

    private static String side(String kind, String words) {
        return words.isEmpty()
                ? ""
                : list(
                        kind,
                        Arrays.stream(words.split(" ", -1))
                                .map(word -> "<speciesReference stoichiometry='"
                                        + (word.contains("*") ? word : "1*" + word).replace("*", "' species='") + "'/>")
                                .toArray(String[]::new));
    }

    /**
     * A word after {@code $} is a csymbol, one after {@code #} an empty element, and a function's name follows {@code
     * @}.
     */
    private static String math(Deque<String> words) {
        String word = words.pop();
        if (!word.equals("(")) {
            return switch (word.charAt(0)) {
                case '$' ->
                    "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/" + word.substring(1) + "'>s</csymbol>";
                case '#' -> "<" + word.substring(1) + "/>";
                default -> word.matches("-?\\d.*") ? "<cn>" + word + "</cn>" : "<ci>" + word.replace("@", "") + "</ci>";
            };
        }
        String head = words.pop();
        StringBuilder inner = new StringBuilder();
        while (!words.element().equals(")")) {
            inner.append(math(words));
        }
        words.pop();
        if (head.matches("piecewise|piece|otherwise|degree|logbase|lambda|bvar|semantics")) {
            return "<" + head + ">" + inner + "</" + head + ">";
        }
        return "<apply>" + math(new ArrayDeque<>(List.of(head.matches("[$@].*") ? head : "#" + head))) + inner
                + "</apply>";
    }
}
