package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.nextgeneration.UndeclaredIncidence;
import org.tbdynamics.internal.periodic.Cycle;
import org.tbdynamics.internal.periodic.DiseaseFreeOrbit;
import org.tbdynamics.internal.periodic.PeriodicR0;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/** The linearisation of a model along its periodic disease-free state, which every periodic result starts from. */
final class PeriodicLinearisation {
    /** An undeclared incidence may run for only part of the period, so it is looked for at this many times. */
    private static final int PROBED_TIMES = 53;

    final Model model;
    final double period;
    final DiseaseFreeOrbit orbit;
    final PeriodicR0 number;
    final List<String> warnings = new ArrayList<>();

    private final InfectedSubsystem partition;
    private final boolean ignoreImports;

    PeriodicLinearisation(Model model, InfectedSubsystem partition, boolean ignoreImports, double period) {
        this.model = model;
        this.partition = partition;
        this.ignoreImports = ignoreImports;
        this.period = period;
        Equations.of(partition.structure()).requireDifferentiable("periodic R0");
        JumpConditions.requireScheduled(partition.structure(), "a periodic R0");
        orbit = new DiseaseFreeOrbit(model, partition, period, warnings::add);
        warnings.addAll(DiseaseFreeLinearisation.assumptions(model, partition, orbit.imports(), ignoreImports));
        Cycle cycle = orbit.cycle();
        double[] times = NumberArrays.tabulate(PROBED_TIMES, i -> cycle.start() + period * i / PROBED_TIMES);
        UndeclaredIncidence.of(partition)
                .warning(Internals.parameters(model), orbit.state(), times)
                .ifPresent(warnings::add);
        if (!cycle.tables().isEmpty()) {
            warnings.add("the values of " + Names.list(cycle.tables()) + " from t = " + Numbers.brief(cycle.start())
                    + " to " + Numbers.brief(cycle.end())
                    + " are taken to repeat for ever; a simulation keeps a table's last value after its end");
        }
        number = new PeriodicR0(orbit);
    }

    /** Returns the linearisation of the model with other parameter values. */
    PeriodicLinearisation of(Model other, double itsPeriod) {
        return new PeriodicLinearisation(other, partition, ignoreImports, itsPeriod);
    }

    State diseaseFreeState() {
        return model.state(orbit.cycle().start(), orbit.state());
    }

    /** Returns the Floquet exponent. */
    double growthRate() {
        return number.logMultiplier() / period;
    }

    double multiplier() {
        double logarithm = number.logMultiplier();
        if (Math.exp(logarithm) == Double.POSITIVE_INFINITY) {
            throw Exceptions.numericalFailure("the Floquet multiplier, exp(" + Numbers.brief(logarithm)
                    + "), overflows; growthRate() gives its logarithm over the period");
        }
        return Math.exp(logarithm);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n")
                .add("R0 = " + Numbers.brief(number.value()) + " (periodic, with the period " + Numbers.brief(period)
                        + ")");
        if (number.blocks().size() > 1) {
            number.blocks()
                    .forEach(block -> text.add("  " + Names.list(Lists.map(block.members(), partition.names()::get))
                            + ": R0 = " + Numbers.brief(block.r0())));
        }
        double logarithm = number.logMultiplier();
        double multiplier = Math.exp(logarithm);
        text.add("Floquet multiplier: "
                        + (Double.isFinite(multiplier)
                                ? Numbers.brief(multiplier)
                                : "exp(" + Numbers.brief(logarithm) + ")"))
                .add("infected compartments: " + Names.list(partition.names()))
                .add((orbit.moves() ? "periodic " : "") + "disease-free state"
                        + (orbit.growthRate() == 0 ? ": " : ", in proportions: ") + diseaseFreeState());
        if (orbit.growthRate() != 0) {
            text.add("without disease the population " + (orbit.growthRate() > 0 ? "grows" : "shrinks")
                    + " at the mean rate " + Numbers.brief(Math.abs(orbit.growthRate())));
        }
        warnings.forEach(warning -> text.add("warning: " + warning));
        return text.toString();
    }
}
