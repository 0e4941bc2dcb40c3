package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.io.sbml.Documents.event;
import static org.tbdynamics.io.sbml.Documents.list;
import static org.tbdynamics.io.sbml.Documents.rate;
import static org.tbdynamics.io.sbml.Documents.read;
import static org.tbdynamics.io.sbml.Documents.value;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;

class StateEventsTest {
    private static final String VESSEL = list("Compartments", "<compartment id='V' size='2' constant='false'/>")
            + list(
                    "Species",
                    "<species id='A' compartment='V' initialConcentration='1' hasOnlySubstanceUnits='false'"
                            + " boundaryCondition='true' constant='false'/>");

    /** In order of priority: add makes Y 4, which cancels halve, and then double makes it 8. */
    @Test
    void prioritiesAndCancellingSurviveWithAndWithoutTheAnnotation() {
        Model model = Model.builder("clock")
                .reservoir("X")
                .reservoir("Y")
                .inflow("X", "1")
                .initial("Y", 1)
                .jump(Jump.named("double")
                        .when("X > 1")
                        .set("Y", "2 * Y")
                        .inTurn()
                        .priority("0"))
                .jump(Jump.named("halve")
                        .when("X > 1 && Y < 2")
                        .set("Y", "Y / 2")
                        .cancellable()
                        .priority("0.5"))
                .jump(Jump.named("add").when("X > 1").set("Y", "Y + 3").priority("X"))
                .build();
        String xml = Sbml.toXml(model);
        assertThat(Sbml.parse(xml).model()).hasToString(model.toString());
        for (String text : List.of(xml, RoundTripTest.withoutAnnotation(xml))) {
            assertThat(value(Sbml.parse(text), "Y", 2)).isEqualTo(8);
        }
    }

    @Test
    void aConcentrationFromTheTimeOfTheTriggerFillsTheSizeAtItsTurn() {
        SbmlModel file = read(
                VESSEL,
                list(
                        "Events",
                        event("grow", "(gt $time 1)", "V", "10"),
                        event("fill", "(gt $time 1)", "A", "(times 3 A)")));
        assertThat(value(file, "A", 2)).isCloseTo(30, within(1e-12));
    }

    /** [A] is 2 at time 1, becomes 5 in a size of 2, and is diluted to 1 before it grows for another unit of time. */
    @Test
    void resizingKeepsTheAmountThatAnEarlierEventLeft() {
        SbmlModel file = read(
                VESSEL,
                list("Rules", rate("A", "1")),
                list("Events", event("fill", "(gt $time 1)", "A", "5"), event("grow", "(gt $time 1)", "V", "10")));
        assertThat(value(file, "A", 2)).isCloseTo(20, within(1e-9));
    }
}
