package org.tbdynamics.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.model.Model;
import org.tbdynamics.uncertainty.Prior;

/** Reads the values of options that are more than a number or a name. */
final class Arguments {
    private static final String NUMBER = "[-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?";
    private static final String INTO = "into:";
    private static final Pattern RANGE = Pattern.compile("(" + NUMBER + ")\\s*\\.\\.\\s*(" + NUMBER + ")");
    private static final Pattern CALL = Pattern.compile("([A-Za-z-]+)\\s*(?:\\((.*)\\))?");

    static final String PRIORS = "LOW..HIGH, 20%%, uniform(a,b), log-uniform(a,b), normal(mean,sd), "
            + "log-normal(meanLog,sdLog), beta(a,b), gamma(shape,scale) or triangular(a,mode,b)";

    /** The two sides of name=value. */
    record Setting(String name, String value) {}

    /** A word with any numbers in brackets. The key is the word and how many, as in "normal/2". */
    record Call(String key, List<Double> numbers) {
        double at(int index) {
            return numbers.get(index);
        }
    }

    private Arguments() {}

    /** Returns the compartment of {@code into:COMPARTMENT}, which stands for all the flows into it. */
    static Optional<String> into(String text) {
        return text.startsWith(INTO) ? Optional.of(text.substring(INTO.length()).strip()) : Optional.empty();
    }

    static Setting setting(String option, String text) {
        String[] sides = text.split("=", 2);
        if (sides.length != 2 || sides[0].isBlank() || sides[1].isBlank()) {
            throw new TbDynamicsException(option + " takes a name, '=' and a value, not '" + text + "'");
        }
        return new Setting(sides[0].strip(), sides[1].strip());
    }

    static boolean isNumber(String text) {
        return text.strip().matches(NUMBER);
    }

    static double number(String text) {
        if (!isNumber(text)) {
            throw new TbDynamicsException("'" + text + "' is not a number");
        }
        return Double.parseDouble(text);
    }

    static double[] range(String text) {
        Matcher ends = RANGE.matcher(text.strip());
        if (!ends.matches()) {
            throw new TbDynamicsException("'" + text + "' is not a range such as 2010..2020");
        }
        return new double[] {number(ends.group(1)), number(ends.group(2))};
    }

    static Call call(String text) {
        Matcher parts = CALL.matcher(text.strip());
        if (!parts.matches()) {
            return new Call("", List.of());
        }
        List<Double> numbers = parts.group(2) == null
                ? List.of()
                : Arrays.stream(parts.group(2).split(",", -1))
                        .map(Arguments::number)
                        .toList();
        return new Call(parts.group(1).toLowerCase(Locale.ROOT).replace("-", "") + "/" + numbers.size(), numbers);
    }

    static Prior prior(Model model, Setting setting) {
        String text = setting.value;
        if (text.endsWith("%")) {
            Inputs inputs = new Inputs(model, List.of()).plus(setting.name);
            double[] allowed = inputs.range(setting.name);
            return Prior.around(inputs.present(setting.name), number(text.substring(0, text.length() - 1)) / 100)
                    .within(allowed[0], allowed[1]);
        }
        if (RANGE.matcher(text).matches()) {
            return Prior.uniform(range(text)[0], range(text)[1]);
        }
        Call call = call(text);
        return switch (call.key) {
            case "uniform/2" -> Prior.uniform(call.at(0), call.at(1));
            case "loguniform/2" -> Prior.logUniform(call.at(0), call.at(1));
            case "normal/2" -> Prior.normal(call.at(0), call.at(1));
            case "lognormal/2" -> Prior.logNormal(call.at(0), call.at(1));
            case "beta/2" -> Prior.beta(call.at(0), call.at(1));
            case "gamma/2" -> Prior.gamma(call.at(0), call.at(1));
            case "triangular/3" -> Prior.triangular(call.at(0), call.at(1), call.at(2));
            default ->
                throw new TbDynamicsException("'" + text + "' is not a prior; write " + PRIORS.replace("%%", "%"));
        };
    }
}
