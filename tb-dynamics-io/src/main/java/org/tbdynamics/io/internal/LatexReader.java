package org.tbdynamics.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.internal.util.text.Names;

/**
 * Turns the small part of LaTeX that core writes into MathML. Two tags are its own: {@code fence} for a bracket, and
 * {@code word} for a name of several letters.
 */
final class LatexReader {
    private static final Pattern TOKEN = Pattern.compile("\\\\[a-zA-Z]+|\\\\.|\\d+(?:\\.\\d+)?|\\S", Pattern.DOTALL);
    private static final Set<String> ENDS = Set.of("", "}", "&", "\\\\", "\\right", "\\end");
    private static final Map<String, String> LETTERS =
            pairs("alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda "
                    + "λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ chi χ psi ψ omega ω Gamma "
                    + "Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω infty ∞");
    private static final Map<String, String> SIGNS =
            pairs("cdot ⋅ times × le ≤ ge ≥ ne ≠ land ∧ lor ∨ lnot ¬ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ pm ± "
                    + "to → in ∈ sum ∑ prod ∏ int ∫ partial ∂ approx ≈ equiv ≡ dots … ldots … cdots ⋯ top ⊤ mid ∣ "
                    + "subset ⊂ leq ≤ geq ≥ Rightarrow ⇒ ast ∗ backslash \\");

    private final String latex;
    private final Matcher tokens;
    private String next = "";

    LatexReader(String latex) {
        this.latex = latex;
        this.tokens = TOKEN.matcher(latex);
    }

    MathNode read() {
        take();
        MathNode row = row();
        if (!next.isEmpty()) {
            throw new IllegalArgumentException("unexpected " + next + " in " + Names.shorten(latex));
        }
        return row;
    }

    private String take() {
        String taken = next;
        next = tokens.find() ? tokens.group() : "";
        return taken;
    }

    private MathNode row() {
        List<MathNode> items = new ArrayList<>();
        while (!ENDS.contains(next)) {
            MathNode item = atom();
            while (next.equals("_") || next.equals("^")) {
                item = MathNode.of(take().equals("_") ? "msub" : "msup", List.of(item, atom()));
            }
            items.add(item);
        }
        // Next to a name of several letters, a product needs a visible sign.
        for (int i = 1; i < items.size() - 1; i++) {
            if (items.get(i).tag().equals("mspace") && (isWord(items.get(i - 1)) || isWord(items.get(i + 1)))) {
                items.set(i, MathNode.token("mo", "⋅"));
            }
        }
        return MathNode.of("mrow", items);
    }

    private static boolean isWord(MathNode node) {
        return node.tag().equals("word")
                || (node.tag().equals("msub") && isWord(node.children().get(0)));
    }

    private MathNode atom() {
        String token = take();
        return switch (token) {
            case "{" -> {
                MathNode group = row();
                take();
                yield group;
            }
            case "\\frac" -> MathNode.of("mfrac", List.of(atom(), atom()));
            case "\\sqrt" -> MathNode.of("msqrt", List.of(atom()));
            case "\\dot" -> MathNode.of("mover", List.of(atom(), MathNode.token("mo", "˙")));
            case "\\mathit" -> MathNode.token("word", atom().plain());
            case "\\mathrm", "\\operatorname" -> MathNode.token("mtext", atom().plain());
            case "\\text" -> MathNode.token("mtext", atom().plain() + "\u00A0");
            case "\\left" -> {
                MathNode open = fence(symbol(take()).text());
                MathNode inside = row();
                take();
                yield MathNode.of(
                        "mrow", List.of(open, inside, fence(symbol(take()).text())));
            }
            case "\\begin" -> table(atom().plain());
            case "\\," -> MathNode.token("mspace", "");
            case "\\;", "\\ ", "\\quad" -> MathNode.token("mtext", "\u2009");
            case "\\ln", "\\lim", "\\liminf", "\\limsup", "\\sup", "\\inf", "\\det" ->
                MathNode.token("mtext", token.substring(1) + "\u2009");
            case "\\Bigl", "\\Bigr" -> MathNode.token("mtext", take());
            case "\\bar" -> MathNode.of("mover", List.of(atom(), MathNode.token("mo", "¯")));
            case "'" -> MathNode.token("mtext", "′");
            case "(", ")" -> fence(token);
            default -> symbol(token);
        };
    }

    private MathNode table(String environment) {
        List<MathNode> rows = new ArrayList<>();
        List<MathNode> cells = new ArrayList<>();
        String end;
        do {
            cells.add(MathNode.of("mtd", List.of(row())));
            end = take();
            if (!end.equals("&")) {
                rows.add(MathNode.of("mtr", List.copyOf(cells)));
                cells.clear();
            }
        } while (end.equals("&") || end.equals("\\\\"));
        atom();
        MathNode table = MathNode.of("mtable", rows);
        return switch (environment) {
            case "cases" -> MathNode.of("mrow", List.of(fence("{"), table));
            case "pmatrix" -> MathNode.of("mrow", List.of(fence("("), table, fence(")")));
            default -> table;
        };
    }

    private static MathNode fence(String bracket) {
        return MathNode.token("fence", bracket);
    }

    private static MathNode symbol(String token) {
        if (token.startsWith("\\")) {
            String name = token.substring(1);
            return SIGNS.containsKey(name)
                    ? MathNode.token("mo", SIGNS.get(name))
                    : MathNode.token("mi", LETTERS.getOrDefault(name, name));
        }
        int first = token.codePointAt(0);
        return MathNode.token(
                Character.isDigit(first) ? "mn" : Character.isLetter(first) ? "mi" : "mo", token.replace('-', '−'));
    }

    private static Map<String, String> pairs(String words) {
        String[] each = words.split(" ", -1);
        return IntStream.range(0, each.length / 2)
                .boxed()
                .collect(Collectors.toUnmodifiableMap(i -> each[2 * i], i -> each[2 * i + 1]));
    }
}
