package org.tbdynamics.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** The jumps that one run has made. It notices those that would be made infinitely often in a finite time. */
final class JumpLog {
    /** How often one jump may be made at one time. */
    private static final int MAX_AT_ONCE = 1000;

    /** Jumps are close if they are within this fraction of the time since the start, or within rounding. */
    private static final double CLOSE = 1e-10;

    private static final int CLOSE_ULPS = 64;
    private static final int MAX_CLOSE = 20;

    /** Near the start that measure fails, so many more within this fraction of the whole run count as chatter too. */
    private static final double CROWDED = 1e-9;

    private static final int MAX_CROWDED = 1000;

    /**
     * Intervals that shrink by at least this ratio each time, to this fraction of the first, are taken to add up to a
     * finite time. Not far beyond, the swings of a bouncing state are lost in rounding and its jumps would cease.
     */
    private static final double GEOMETRIC = 0.9995;

    private static final double SHRUNK = 1e-5;
    private static final int MIN_SHRINKINGS = 3;

    private static final int TIMES_SHOWN = 6;

    /** The pace of one jump. Each count is of its latest intervals in a row. */
    private static final class Pace {
        double last = Double.NaN;
        double interval = Double.NaN;
        double longest;
        int atOnce;
        int close;
        int crowded;
        int shrinkings;
        int count;
    }

    private record Entry(int jump, double time) {}

    private final List<ResolvedJump> jumps;
    private final double from;
    private final double until;
    private final boolean keepsTimes;
    private final List<Pace> paces;
    private final List<Entry> entries = new ArrayList<>();

    JumpLog(List<ResolvedJump> jumps, double from, double until, boolean keepsTimes) {
        this.jumps = jumps;
        this.from = from;
        this.until = until;
        this.keepsTimes = keepsTimes;
        this.paces = jumps.stream().map(jump -> new Pace()).toList();
    }

    /**
     * Records a jump, and says why the run cannot go on if it cannot.
     *
     * @param atRoot whether the state brought it about, and not a time that was known beforehand
     */
    Optional<String> add(int jump, double time, boolean atRoot) {
        if (keepsTimes) {
            entries.add(new Entry(jump, time));
        }
        Pace pace = paces.get(jump);
        double interval = time - pace.last;
        pace.last = time;
        pace.count++;
        pace.atOnce = interval == 0 ? pace.atOnce + 1 : 0;
        if (interval == 0) {
            return pace.atOnce < MAX_AT_ONCE
                    ? Optional.empty()
                    : Optional.of("the cascade of " + madeSince(time) + " does not end: each jump turns a condition"
                            + " true again; let one of them leave every condition as it is");
        }
        boolean close = interval <= Math.max(CLOSE * (time - from), CLOSE_ULPS * Math.ulp(time));
        pace.close = atRoot && close ? pace.close + 1 : 0;
        pace.crowded = atRoot && interval <= CROWDED * (until - from) ? pace.crowded + 1 : 0;
        pace.shrinkings = atRoot && interval < GEOMETRIC * pace.interval ? pace.shrinkings + 1 : 0;
        pace.longest = pace.shrinkings == 0 ? interval : pace.longest;
        // A burst after a long wait is not a geometric sequence, so the first shrinking counts only so far.
        pace.longest = pace.shrinkings == 1 ? Math.min(pace.longest, interval / Math.sqrt(SHRUNK)) : pace.longest;
        pace.interval = interval;
        if (pace.close >= MAX_CLOSE || pace.crowded >= MAX_CROWDED) {
            return Optional.of("there is chatter in " + madeSince(time - 2 * interval)
                    + ": the state is sent straight back across the threshold; leave a gap between the level that"
                    + " starts a change and the one that ends it");
        }
        if (pace.shrinkings >= MIN_SHRINKINGS && interval < SHRUNK * pace.longest) {
            return Optional.of("the intervals of " + madeSince(time - interval) + " have shrunk to "
                    + Numbers.brief(interval) + ", on the way to infinitely many jumps in a finite time (Zeno"
                    + " behaviour); end the run sooner, or leave a gap between the thresholds");
        }
        return Optional.empty();
    }

    /** Returns the number of jumps made. */
    int count() {
        return paces.stream().mapToInt(pace -> pace.count).sum();
    }

    /** Names the jumps that have been made more than once, the last time no earlier than the given one. */
    String madeSince(double time) {
        List<String> names = IntStream.range(0, jumps.size())
                .filter(i -> paces.get(i).count > 1 && paces.get(i).last >= time)
                .mapToObj(i -> "'" + jumps.get(i).name() + "'")
                .toList();
        return (names.size() == 1 ? "the jump " : "the jumps ") + Names.list(names);
    }

    /** Returns the times at which the jumps of a name were made. */
    double[] times(String name) {
        return entries.stream()
                .filter(entry -> jumps.get(entry.jump).name().equals(name))
                .mapToDouble(Entry::time)
                .toArray();
    }

    /** Gives a line for each jump, with its first few times. */
    @Override
    public String toString() {
        return jumps.stream()
                .map(ResolvedJump::name)
                .distinct()
                .map(this::describe)
                .collect(Collectors.joining("\n"));
    }

    private String describe(String name) {
        double[] times = times(name);
        String first =
                Arrays.stream(times).limit(TIMES_SHOWN).mapToObj(Numbers::brief).collect(Collectors.joining(", "));
        return "jump '" + name + "': " + (times.length == 0 ? "never" : "at t = " + first)
                + (times.length > TIMES_SHOWN ? " and " + (times.length - TIMES_SHOWN) + " more" : "");
    }
}
