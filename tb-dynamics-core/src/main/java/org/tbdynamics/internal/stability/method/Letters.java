package org.tbdynamics.internal.stability.method;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;

/** The letters that a proof introduces. One that the model uses too is replaced, or a formula would read falsely. */
final class Letters {
    private static final Pattern STEM = Pattern.compile("(?<![\\p{L}_])\\p{L}+");
    private static final String CAPITALS = "L U G H K P Z Y X D";
    private static final String SMALL = "a h q s r c v n xi zeta eta theta chi psi";

    private final Map<String, String> chosen = new HashMap<>();

    private Letters(Predicate<String> known, String... usual) {
        Predicate<String> taken = known.or(List.of(usual)::contains).or(chosen::containsValue);
        for (String letter : usual) {
            Stream<String> spare = Stream.concat(
                    Stream.of((Character.isUpperCase(letter.charAt(0)) ? CAPITALS : SMALL).split(" ")),
                    Stream.iterate(letter + letter, name -> name + letter));
            chosen.put(
                    letter,
                    known.test(letter)
                            ? spare.filter(taken.negate()).findFirst().orElseThrow()
                            : letter);
        }
    }

    /** Chooses a letter that a model does not use for each of the usual ones. */
    static Letters of(Model model, String... usual) {
        return new Letters(Internals.structure(model).vocabulary()::knows, usual);
    }

    /** Keeps the usual letters, for formulas that are shown without the model. */
    static Letters usual(String... usual) {
        return new Letters(name -> false, usual);
    }

    /** Fills a template of {@link MathText}, with its letters replaced. */
    MathText math(String template, Object... parts) {
        return MathText.of(text(template), parts);
    }

    /** Returns a formula with its letters replaced. Those in the LaTeX are marked, as in {@code <w>_{i}}. */
    MathText raw(String text, String latex) {
        String typeset = latex;
        for (Map.Entry<String, String> letter : chosen.entrySet()) {
            typeset = typeset.replace(
                    "<" + letter.getKey() + ">",
                    Expression.named(letter.getValue()).toLatex());
        }
        return new MathText(text(text), typeset);
    }

    /** Returns the derivative of the function that is usually V. */
    MathText rate() {
        MathText function = math("V");
        return new MathText("d" + function.text() + "/dt", "\\dot " + function.latex());
    }

    private String text(String formula) {
        return STEM.matcher(formula).replaceAll(stem -> chosen.getOrDefault(stem.group(), stem.group()));
    }
}
