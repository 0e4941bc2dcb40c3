package org.tbdynamics.internal.model.stratification;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.demography.BandQuantity;

/** Scales the initial values of each age band to the size that its demography gives it. */
final class DemographicStart {
    private DemographicStart() {}

    /**
     * Sets the initial values of people, except those that were given for one band: those are numbers of people.
     *
     * @param weights what each compartment would start at, from the values given for all ages together
     */
    static void scale(
            Blueprint source, StratifiedBlueprint stratified, int dimension, Map<String, Expression> weights) {
        CompartmentTree tree = stratified.tree();
        Blueprint flat = stratified.blueprint();
        StrataDeclaration ages = tree.strata().get(dimension);
        for (int band = 0; band < ages.size(); band++) {
            Map<String, Expression> inBand = new LinkedHashMap<>();
            boolean given = false;
            for (CompartmentTree.Node leaf : tree.leaves()) {
                if (!flat.reservoirs().contains(leaf.name()) && leaf.cell().get(dimension) == band) {
                    given |= isGivenByBand(source, tree, leaf.name(), dimension);
                    inBand.put(leaf.name(), weights.getOrDefault(leaf.name(), Expression.ZERO));
                }
            }
            inBand.values().removeIf(weight -> weight.is(0));
            if (inBand.isEmpty() && !given) {
                throw new DeclarationException(
                        source.name(),
                        List.of(ages.about("with a demography, the initial values give the proportions in each band, "
                                + "but nobody starts in " + ages.labels().get(band))));
            }
            ParameterDeclaration size =
                    Objects.requireNonNull(source.parameters().get(BandQuantity.POPULATION.of(ages, band)));
            Expression people = size.times().isEmpty()
                    ? Expression.named(size.name())
                    : Expression.of(size.values().get(0));
            Expression sum = Expression.of(Operator.SUM, List.copyOf(inBand.values()));
            inBand.keySet().removeIf(name -> isGivenByBand(source, tree, name, dimension));
            inBand.forEach(
                    (name, weight) -> set(stratified, name, people.times(weight).dividedBy(sum)));
        }
    }

    private static boolean isGivenByBand(Blueprint source, CompartmentTree tree, String name, int dimension) {
        return tree.lineage(name).stream()
                .anyMatch(total -> tree.cell(total).has(dimension)
                        && (source.initialValues().containsKey(total)
                                || source.initialFormulas().containsKey(total)));
    }

    private static void set(StratifiedBlueprint stratified, String name, Expression value) {
        Blueprint flat = stratified.blueprint();
        flat.initialValues().remove(name);
        flat.initialFormulas().remove(name);
        Expression number = value.names().isEmpty() ? value.simplify() : value;
        if (number.operator() == Operator.NUMBER) {
            flat.initialValues().put(name, number.value());
        } else {
            flat.initialFormulas().put(name, stratified.text(value));
        }
    }
}
