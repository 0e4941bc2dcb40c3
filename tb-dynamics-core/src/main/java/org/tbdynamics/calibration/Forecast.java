package org.tbdynamics.calibration;

import java.util.List;

/**
 * One method's forecast of one datum from one origin.
 *
 * @param point the forecast, or NaN if the method failed
 * @param quantiles one for each of the {@link #LEVELS}, or none if the method gave no intervals
 */
record Forecast(Target target, String method, double point, List<Double> quantiles) {
    static final String MODEL = "model";

    /** The median, and the ends of the middle 50% and 95%. */
    static final List<Double> LEVELS = List.of(0.025, 0.25, 0.5, 0.75, 0.975);

    /** The positions among the levels of the lower ends of those intervals, and of the median. */
    static final int MIDDLE_95 = 0;

    static final int MIDDLE_50 = 1;
    private static final int MEDIAN = 2;

    /** A datum, and the number of its series' steps by which it follows the origin. */
    record Target(String series, double origin, double time, int horizon, double observed) {}

    boolean isOfFittedModel() {
        return method.equals(MODEL) && !Double.isNaN(point);
    }

    boolean hasIntervals() {
        return !quantiles.isEmpty();
    }

    /** Returns the absolute error of the logarithm, after an offset is added to the forecast and to the datum. */
    double logError(double offset) {
        return Math.abs(Math.log((Math.max(0, point) + offset) / (target.observed + offset)));
    }

    /** Tells whether an interval holds the datum, ends included. */
    boolean covers(int interval) {
        return quantiles.get(interval) <= target.observed && target.observed <= upper(interval);
    }

    /**
     * Returns the weighted interval score: half the median's error and alpha / 2 times the score of each interval that
     * leaves out alpha, over the number of intervals plus a half. It is NaN without intervals.
     */
    double intervalScore() {
        if (!hasIntervals()) {
            return Double.NaN;
        }
        double sum = Math.abs(target.observed - quantiles.get(MEDIAN)) / 2;
        for (int interval = 0; interval < MEDIAN; interval++) {
            double low = quantiles.get(interval);
            double high = upper(interval);
            double miss = Math.max(0, Math.max(low - target.observed, target.observed - high));
            sum += LEVELS.get(interval) * (high - low) + miss;
        }
        return sum / (MEDIAN + 0.5);
    }

    private double upper(int interval) {
        return quantiles.get(LEVELS.size() - 1 - interval);
    }
}
