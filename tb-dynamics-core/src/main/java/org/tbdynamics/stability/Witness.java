package org.tbdynamics.stability;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.check.LimitSystemChecker;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/**
 * Looks for parameter values that meet a theorem's premises and that the model accepts, since without any the theorem
 * says nothing. It is a seeded walk from the model's own values, which never lets fewer premises hold. For one use.
 */
final class Witness {
    private static final int STEPS = 4000;
    private static final int MAX_CHANGED = 3;

    /** A value is drawn within this many powers of ten of the model's own, and usually far fewer. */
    private static final double MAX_DECADES = 8;

    private final Model model;
    private final List<Expression> premises;
    private final Map<String, Parameter> parameters = new HashMap<>();
    private final Map<String, Double> own = new TreeMap<>();
    private final SplittableRandom random = new SplittableRandom(1);

    private Witness(Model model, List<Expression> conditions) {
        this.model = model;
        this.premises = conditions;
        // Any name that is not a parameter is the size of a population.
        conditions.forEach(condition -> condition.names().forEach(name -> own.put(name, 1.0)));
        for (Parameter parameter : model.parameters()) {
            String name = parameter.name();
            if (parameter.series().isEmpty()) {
                parameters.put(name, parameter);
                boolean zero = LimitSystemChecker.zeros(conditions).contains(name);
                own.put(name, zero ? 0 : parameter.value());
                // A constraint may hold a parameter at zero, so one that the conditions do not read can stay there.
                if (!zero
                        && !Instances.isInRange(parameter)
                        && conditions.stream().anyMatch(each -> each.names().contains(name))) {
                    own.put(name, 1.0);
                }
            }
        }
    }

    /** Returns whether values were found at which some conditions, in the parameters and sizes, all hold. */
    static boolean exists(Model model, List<Expression> conditions) {
        return new Witness(model, conditions).walk();
    }

    private boolean walk() {
        List<String> names = List.copyOf(own.keySet());
        Map<String, Double> values = own;
        long best = isAccepted(values) ? met(values) : -1;
        for (int step = 0; step < STEPS && best < premises.size() && !names.isEmpty(); step++) {
            Interruption.check("the analysis of global stability");
            Map<String, Double> next = new HashMap<>(values);
            for (int changed = random.nextInt(MAX_CHANGED); changed >= 0; changed--) {
                String name = names.get(random.nextInt(names.size()));
                next.put(name, draw(name, values.getOrDefault(names.get(random.nextInt(names.size())), 1.0)));
            }
            long met = met(next);
            if (met >= best && isAccepted(next)) {
                values = next;
                best = met;
            }
        }
        return best == premises.size();
    }

    /** Conditions may hold only at the end of a range, or where two parameters are equal. */
    private double draw(String name, double another) {
        Parameter parameter = parameters.get(name);
        double low = parameter == null ? Double.NEGATIVE_INFINITY : parameter.minimum();
        double high = parameter == null ? Double.POSITIVE_INFINITY : parameter.maximum();
        double start = own.getOrDefault(name, 0.0);
        double scaled = (start == 0 ? 1 : start) * Math.pow(10, MAX_DECADES * Math.pow(random.nextDouble(-1, 1), 3));
        double drawn = switch (random.nextInt(10)) {
            case 0 -> low;
            case 1 -> high;
            case 2 -> another;
            case 3 -> 1;
            case 4 -> low + (high - low) * random.nextDouble();
            default -> scaled;
        };
        boolean declared = Double.isFinite(low) || Double.isFinite(high);
        boolean inRange = Double.isFinite(drawn) && (declared ? drawn >= low && drawn <= high : drawn > 0);
        return inRange ? drawn : start;
    }

    private long met(Map<String, Double> values) {
        return premises.stream().filter(each -> each.evaluate(values) == 1).count();
    }

    private boolean isAccepted(Map<String, Double> values) {
        Map<String, Double> ofModel = new HashMap<>(values);
        ofModel.keySet().retainAll(parameters.keySet());
        try {
            model.with(ofModel);
            return true;
        } catch (TbDynamicsException outOfRange) {
            Interruption.check("the analysis of global stability");
            return false;
        }
    }
}
