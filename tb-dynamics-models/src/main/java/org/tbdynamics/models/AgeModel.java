package org.tbdynamics.models;

import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Strata;

/**
 * A national programme by age: early and late latency, asymptomatic (A) and symptomatic (I) disease, treatment, relapse
 * and BCG. Infection does not clear by itself. Rates are per year; docs/country-by-age.md gives the sources in full.
 */
final class AgeModel {
    /** The lower bounds of WHO's age groups. */
    private static final int[] BOUNDS = {0, 5, 15, 25, 35, 45, 55, 65};

    static final List<AgeBand> BANDS = Lists.tabulate(
            BOUNDS.length,
            i -> new AgeBand(BOUNDS[i], i + 1 < BOUNDS.length ? BOUNDS[i + 1] : Double.POSITIVE_INFINITY));

    static final double ADULT_AGE = 15;

    private AgeModel() {}

    /** Returns the model of one band, without the derived quantities risk, detection and fatality. */
    static ModelBuilder timeless() {
        Incidence again = standard("reinfection * beta", "I + asymptomaticInfectiousness * A");
        // spotless:off
        return Model.builder("programme-by-age")
                .compartments("S", "Early", "Late", "A", "I", "T", "R", "Cleared")
                .parameter("beta", 6, "infections caused by a symptomatic adult in a year (assumed)")
                .parameter("asymptomaticInfectiousness", 0.82, "relative infectiousness without symptoms (tbsim)")
                .parameter("reinfection", 0.21, "relative risk of reinfection (tbsim)")
                .parameter("fast", 0.0986, "progression from early latency (tbdynamics)")
                .parameter("stabilisation", 1.972, "move to late latency (tbdynamics)")
                .parameter("slow", 0.0012, "reactivation from late latency (tbdynamics)")
                .parameter("risk0", 3, "factor on adults' progression, as from HIV or undernutrition (assumed)")
                .parameter("lateRisk", 0.6, "factor on reactivation alone (assumed)")
                .parameter("bcg", 0.9, "coverage of BCG at birth (assumed)").within(0, 1)
                .parameter("bcgEfficacy", 0, "share of progression that BCG prevents (assumed)").within(0, 1)
                .parameter("symptoms", 0.88, "onset of symptoms (tbsim)")
                .parameter("regression", 0.69, "recovery before symptoms (derived from tbsim)")
                .parameter("selfCure", 0.24, "recovery from symptoms without treatment (derived from tbsim)")
                .parameter("death", 0.34, "mortality without treatment (tbsim)")
                .parameter("fatality0", 0.7, "factor on mortality from TB (assumed)")
                .parameter("detection0", 0.8, "detection of adults with symptoms (assumed)")
                .parameter("completion", 2, "end of treatment (tbsim)")
                .parameter("treatedDeath", 0.06, "mortality on treatment (assumed)")
                .parameter("relapse", 0.035, "relapse (derived from OCA1 and tbsim)")
                .parameter("settling", 0.3, "end of the raised risk of relapse (assumed)")
                .parameter("screening", 0, "screens for disease per head, for scenarios")
                .parameter("sensitivity", 0.7, "share of the screened ill who start treatment (assumed)").within(0, 1)
                .parameter("testing", 0, "tests for infection per head, for scenarios")
                .parameter("uptake", 0.6, "share of the tested infected who finish treatment (assumed)").within(0, 1)
                .parameter("efficacy", 0.83, "share whom preventive treatment protects (OCA1)").within(0, 1)
                .parameter("vaccinated", 0, "share with a new vaccine in force, for scenarios").within(0, 1)
                .parameter("vaccineEfficacy", 0.5, "share of progression that it prevents (assumed)").within(0, 1)
                .parameter("mu", 0.01, "other mortality (assumed)")
                .parameter("pastInfection", 0.015, "annual risk of infection when the run starts (assumed)")
                .parameter("pastDecline", 0.02, "yearly fall in that risk until then (assumed)")
                .parameter("meanAge", 30).parameter("adult", 1)
                .parameter("ageRisk", 1).parameter("ageDetection", 1).parameter("ageFatality", 1)
                .define("liability", "ageRisk * (1 - bcg * bcgEfficacy) * (1 - vaccineEfficacy * vaccinated)"
                        + " * (1 - adult + adult * risk)")
                .define("dying", "fatality0 * fatality * (ageFatality * death * I + ageFatality * treatedDeath * T)")
                .inflow("S", "mu * N + dying").named("births")
                .mortality("mu")
                .infection("S", "Early", standard("beta", "I + asymptomaticInfectiousness * A")).named("infection")
                .infection("Late", "Early", again).named("latentReinfection")
                .infection("R", "Early", again).named("recoveredReinfection")
                .infection("Cleared", "Early", again).named("clearedReinfection")
                .transition("Early", "A", "fast * liability").named("progression")
                .transition("Early", "Late", "stabilisation")
                .transition("Late", "A", "lateRisk * slow * liability").named("reactivation")
                .transition("A", "I", "symptoms").named("onset")
                .transition("A", "R", "regression")
                .transition("I", "R", "selfCure")
                .transition("I", "T", "ageDetection * detection").named("notification")
                .transition("T", "R", "completion")
                .transition("R", "A", "relapse").named("relapses")
                .transition("R", "Late", "settling")
                .outflow("I", "fatality0 * ageFatality * death * fatality").named("untreatedDeaths")
                .outflow("T", "fatality0 * ageFatality * treatedDeath * fatality").named("treatedDeaths")
                .transition("A", "T", "sensitivity * screening").named("asymptomaticFinding")
                .transition("I", "T", "sensitivity * screening").named("symptomaticFinding")
                .transition("Early", "Cleared", "uptake * efficacy * testing").named("earlyPrevention")
                .transition("Late", "Cleared", "uptake * efficacy * testing").named("latePrevention")
                .define("uninfected", "exp(-pastInfection * (exp(pastDecline * meanAge) - 1) / pastDecline)")
                .initial("S", "1e6 * uninfected").initial("Late", "1e6 * (1 - uninfected)")
                .initial("A", "1e6 * adult * pastInfection / beta").initial("I", "5e5 * adult * pastInfection / beta");
        // spotless:on
    }

    /** Returns the bands, with what differs between them in every country. */
    static Strata ages() {
        // spotless:off
        return Strata.byAge(BOUNDS)
                .values("meanAge",       2.5,    10,     20,     30,     40,     50,     60,     73)
                .values("adult",         0,      0,      1,      1,      1,      1,      1,      1)
                .infectiousness(         0,      0,      1,      1,      1,      1,      1,      1)
                .values("fast",          2.4107, 0.9862, 0.0986, 0.0986, 0.0986, 0.0986, 0.0986, 0.0986)
                .values("stabilisation", 4.383,  4.383,  1.972,  1.972,  1.972,  1.972,  1.972,  1.972)
                .values("slow",          0,      0.0023, 0.0012, 0.0012, 0.0012, 0.0012, 0.0012, 0.0012)
                .values("bcgEfficacy",   0.5,    0.5,    0,      0,      0,      0,      0,      0)
                .values("ageFatality",   1,      0.3,    0.6,    0.7,    0.8,    1,      1.3,    2);
        // spotless:on
    }

    static PrebuiltModel prebuilt() {
        double[] none = new double[BOUNDS.length];
        return new PrebuiltModel(
                        "programme-by-age",
                        "eight ages, asymptomatic and symptomatic disease, treatment, relapse, BCG; fits a country",
                        "This library's own model. Each parameter's description gives its source, or says "
                                + "that it is assumed.")
                .base(
                        "steady",
                        () -> timeless()
                                .define("risk", "risk0")
                                .define("fatality", "1")
                                .define("detection", "detection0")
                                .build()
                                .stratify(ages().values("mu", 0.005, 0.001, 0.001, 0.002, 0.003, 0.007, 0.015, 0.07)
                                        .values("screening", none)
                                        .values("testing", none)
                                        .values("vaccinated", none)));
    }

    /** Returns the band as it ends the names of parameters and compartments, such as {@code 15_24}. */
    static String suffix(AgeBand ages) {
        return ages.toString().replace("-", "_").replace("+", "plus");
    }
}
