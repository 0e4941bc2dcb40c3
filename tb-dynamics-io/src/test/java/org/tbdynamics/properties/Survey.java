package org.tbdynamics.properties;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.tbdynamics.TbDynamicsException;

/** Puts random models to the analyses, and keeps count. All that is done with a model follows from its seed. */
final class Survey {
    /**
     * An analysis in the survey.
     *
     * @param every it gets one model in this many
     * @param maxRefused the fraction of the quick run's questions that it may refuse
     */
    record Entry(String name, Property<?> property, int every, double maxRefused) {}

    private final List<Entry> entries;
    private final int maxInterval;
    private final boolean verbose;
    private final Map<String, Tally> tallies = new LinkedHashMap<>();
    private final List<String> disagreements = new ArrayList<>();

    /**
     * Creates a survey.
     *
     * @param maxInterval every analysis gets at least one model in this many
     * @param verbose whether to print each model, answer and stack trace
     */
    Survey(List<Entry> entries, int maxInterval, boolean verbose) {
        this.maxInterval = maxInterval;
        this.entries = entries;
        this.verbose = verbose;
        entries.forEach(entry -> tallies.put(entry.name, new Tally()));
    }

    /** Tries one model as drawn, and rewritten in one way. */
    void examine(long seed) {
        Blueprint blueprint = Generator.draw(seed);
        SplittableRandom random = new SplittableRandom(~seed);
        Rewriting rewriting = Rewriting.values()[random.nextInt(Rewriting.values().length)];
        List<Spelling> spellings = new ArrayList<>();
        try {
            spellings.add(Spelling.plain(blueprint));
            spellings.add(rewriting.apply(blueprint, random));
        } catch (RuntimeException e) {
            report(seed, "building", rewriting.name(), e);
        }
        if (verbose) {
            System.out.println(blueprint.features() + ", horizon " + blueprint.horizon());
            spellings.forEach(spelling -> System.out.printf(
                    "%n%s%n%s%n%s%n",
                    spelling, spelling.model(), spelling.model().initialState()));
        }
        for (Entry entry : entries) {
            boolean turn = Math.floorMod(seed + entry.name.hashCode(), Math.min(entry.every, maxInterval)) == 0;
            if (turn
                    && entry.property.appliesTo(blueprint)
                    && (entry.property.takesJumps() || !blueprint.has(Feature.TRIGGERED))) {
                long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                examine(seed, entry.name, entry.property, spellings);
                tally(entry).nanoseconds += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
            }
        }
    }

    private <A> void examine(long seed, String analysis, Property<A> property, List<Spelling> spellings) {
        Tally tally = tallies.get(analysis);
        Optional<A> plain = Optional.empty();
        for (Spelling spelling : spellings) {
            try {
                Optional<A> answer = ask(seed, analysis, property, spelling);
                if (spelling == spellings.get(0)) {
                    plain = answer;
                } else if (answer.isPresent() != plain.isPresent()) {
                    tally.oneSided++;
                } else if (answer.isPresent()) {
                    property.checkEquivalence(answer.get(), plain.get());
                }
                answer.ifPresent(given -> property.checkAgreement(spelling, given));
            } catch (TbDynamicsException e) {
                tally.unchecked++;
                log(analysis, spelling, "unchecked: " + e.getMessage());
            } catch (RuntimeException | AssertionError | StackOverflowError | OutOfMemoryError e) {
                tally.wrong++;
                report(seed, analysis, spelling.toString(), e);
            }
        }
    }

    private <A> Optional<A> ask(long seed, String analysis, Property<A> property, Spelling spelling) {
        try {
            A answer = property.answer(spelling);
            tallies.get(analysis).answered++;
            log(analysis, spelling, answer);
            return Optional.of(answer);
        } catch (TbDynamicsException e) {
            tallies.get(analysis).refuse(seed, e.getMessage());
            log(analysis, spelling, "refused: " + e.getMessage());
            return Optional.empty();
        }
    }

    private void log(String analysis, Spelling spelling, Object outcome) {
        if (verbose) {
            System.out.printf("%n%s, %s: %s%n", analysis, spelling, outcome);
        }
    }

    private void report(long seed, String analysis, String spelling, Throwable cause) {
        String what = cause instanceof Disagreement
                ? cause.getMessage()
                : cause + " at " + Arrays.stream(cause.getStackTrace()).limit(2).toList();
        String line = "seed %d, %s: %s [%s]".formatted(seed, analysis, what, spelling);
        disagreements.add(line);
        System.out.println(line);
        if (verbose && !(cause instanceof Disagreement)) {
            cause.printStackTrace(System.out);
        }
    }

    Tally tally(Entry entry) {
        return tallies.get(entry.name);
    }

    List<String> disagreements() {
        return disagreements;
    }

    /** Returns the counts for each analysis, and then its reasons for refusing. */
    String table() {
        StringJoiner text = new StringJoiner("\n").add(Tally.HEADER);
        tallies.forEach((analysis, tally) -> text.add(tally.row(analysis)));
        tallies.forEach((analysis, tally) -> {
            if (tally.refused > 0) {
                text.add("refusals of " + analysis);
                tally.reasons().forEach(text::add);
            }
        });
        return text.toString();
    }
}
