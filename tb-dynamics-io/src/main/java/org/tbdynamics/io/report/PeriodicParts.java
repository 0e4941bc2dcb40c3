package org.tbdynamics.io.report;

import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.reproduction.NextGeneration;

/** The part of a page that is about the R0 of a periodic model. */
final class PeriodicParts {
    private PeriodicParts() {}

    static String r0(NextGeneration generation, double period) {
        String number = ThresholdParts.plain(generation.r0());
        double rate = generation.growthRate();
        double multiplier = Math.exp(rate * period);
        String outbreak = Double.isFinite(multiplier)
                ? "One period multiplies a small outbreak by " + Html.number(multiplier) + ", the Floquet multiplier."
                : "A small outbreak grows at the mean exponential rate " + Html.number(rate) + ".";
        double growth = generation.populationGrowthRate();
        return number
                + Html.paragraph("The model repeats with the period " + Numbers.brief(period)
                        + ". R₀ is the factor by which all new infections must be divided for a small outbreak to"
                        + " neither grow nor shrink over one period. It has no formula, and may differ from the R₀ of"
                        + " the mean rates.")
                + Html.element(
                        "p",
                        "",
                        outbreak + " The infected compartments are "
                                + Markup.escape(Names.list(Lists.map(generation.infectedCompartments(), Symbols::of)))
                                + ".")
                + (growth == 0
                        ? ""
                        : Html.paragraph("Without disease the population " + (growth > 0 ? "grows" : "shrinks")
                                + " at the mean rate " + Numbers.brief(Math.abs(growth))
                                + ". R₀ is the threshold of the infected numbers, not of their proportion."))
                + Html.warnings(generation.warnings());
    }
}
