package org.tbdynamics.internal.stability.proof;

import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Lists;

/**
 * One paragraph of a proof: sentences with mathematics in them, and then any displayed equations.
 *
 * @param prose the plain words before, between and after the formulas in the sentences
 */
public record Step(List<String> prose, List<MathText> inline, List<MathText> displayed) {
    /**
     * Fills each pair of braces in sentences with a {@link MathText}, an {@link Expression} or a number, which are
     * typeset as mathematics, or with a string of more plain words.
     */
    public static Step of(String sentences, Object... parts) {
        String[] pieces = sentences.split("\\{}", -1);
        if (pieces.length != parts.length + 1) {
            throw new IllegalArgumentException("'" + sentences + "' has no place for " + parts.length + " parts");
        }
        List<String> prose = new ArrayList<>(List.of(pieces[0]));
        List<MathText> inline = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            if (parts[i] instanceof String words) {
                prose.add(prose.remove(prose.size() - 1) + words + pieces[i + 1]);
            } else {
                inline.add(MathText.from(parts[i]));
                prose.add(pieces[i + 1]);
            }
        }
        return new Step(List.copyOf(prose), List.copyOf(inline), List.of());
    }

    /** Returns this with one more displayed equation, written as for {@link MathText#of(String, Object...)}. */
    public Step show(String template, Object... parts) {
        return new Step(prose, inline, Lists.append(displayed, MathText.of(template, parts)));
    }

    /** Returns this with more displayed equations. */
    public Step show(List<MathText> equations) {
        List<MathText> all = new ArrayList<>(displayed);
        all.addAll(equations);
        return new Step(prose, inline, List.copyOf(all));
    }

    /** Returns the step in plain text, with each displayed equation on an indented line. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(prose.get(0));
        for (int i = 0; i < inline.size(); i++) {
            text.append(inline.get(i).text()).append(prose.get(i + 1));
        }
        displayed.forEach(equation -> text.append("\n    ").append(equation.text()));
        return text.toString();
    }
}
