package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.saturated;
import static org.tbdynamics.model.Incidence.standard;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;

class RoundTripTest {

    @Property(tries = 15, seed = "8")
    void aRandomModelComesBack(@ForAll long seed) {
        assertComesBack(random(new SplittableRandom(seed), true));
    }

    @Property(tries = 15, seed = "9")
    void r0IsFoundAgainFromRateRulesAlone(@ForAll long seed) {
        Model model = random(new SplittableRandom(seed), false).frozenAt(1);
        ModelBuilder bare = model.toBuilder().allowNegative();
        model.flows().stream().map(Flow::name).distinct().forEach(bare::removeFlow);
        model.compartments()
                .forEach(name -> bare.inflow(name, model.equation(name).toString()));
        Matcher reactions = Pattern.compile("(?s)<reaction .*?species=(\"\\w+\").*?(<math .*?</math>).*?</reaction>")
                .matcher(withoutAnnotation(Sbml.toXml(bare.build())));
        SbmlModel file = Sbml.parse(reactions
                .replaceAll("<rateRule variable=$1>$2</rateRule>")
                .replaceAll("</listOfRules>\\s*<listOfReactions>", "")
                .replace("listOfReactions", "listOfRules"));
        NextGeneration original = NextGeneration.of(model);
        SbmlModel people = file.infected(original.infectedCompartments());
        assertThat(people.nextGeneration().r0())
                .as(model.toString())
                .isCloseTo(original.r0(), within(1e-9 * original.r0()));
        assertSameRun(model, people, 5);
    }

    @Test
    void everyPrebuiltModelComesBack() {
        Models.all()
                .forEach(prebuilt -> prebuilt.scenarios().forEach(name -> assertComesBack(prebuilt.scenario(name))));
    }

    @Test
    void everyFeatureComesBackFromAFile(@TempDir Path folder)
            throws IOException, ParserConfigurationException, SAXException {
        Model model = everyFeature();
        assertComesBack(model);
        Sbml.write(model, folder.resolve("m.xml"));
        assertThat(Sbml.read(folder.resolve("m.xml")).model()).hasToString(model.toString());
        assertThatThrownBy(() -> Sbml.parse(Sbml.toXml(model)).model().with("f", 2))
                .hasMessageContaining("[0, 1]");
        Element written = (Element) DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("m.xml").toFile())
                .getElementsByTagName("model")
                .item(0);
        assertThat(written.getElementsByTagName("reaction").getLength())
                .isEqualTo(model.flows().size());
        assertThat(written.getAttribute("name")).isEqualTo(model.name());
    }

    @Test
    void aStratifiedModelComesBackWithItsStrata() {
        Model model = stratified();
        assertComesBack(model);
        Model back = Sbml.parse(Sbml.toXml(model)).model();
        assertThat(back.strataOf("I_0_4_yes"))
                .isEqualTo(model.strataOf("I_0_4_yes"))
                .hasSize(2);
        assertThat(back.flows().stream().map(Flow::strata))
                .containsExactlyElementsOf(
                        model.flows().stream().map(Flow::strata).toList());
        UnaryOperator<Model> extend =
                each -> each.toBuilder().transition("I", "E", "0.1").build().withInitial("I", 40);
        assertThat(Sbml.toXml(extend.apply(back))).isEqualTo(Sbml.toXml(extend.apply(model)));
        Model edited = Sbml.parse(Sbml.toXml(model).replace("initialAmount=\"77\"", "initialAmount=\"78\""))
                .model();
        assertThat(edited.initialState().value("E")).isEqualTo(78);
    }

    @Test
    void editedValuesAreTakenAndEditedEquationsOutrankTheAnnotation() {
        String xml = Sbml.toXml(Model.builder("decay")
                .compartments("X")
                .parameter("k", 0.25)
                .outflow("X", "2 * k")
                .initial("X", 7)
                .build());
        SbmlModel values = Sbml.parse(
                xml.replace("\"0.25\"", "\"0.5\"").replace("\"7\"", "\"9\"").replace("\n", "\r\n  "));
        assertThat(values.warnings()).isEmpty();
        assertThat(Documents.value(values, "X", 1)).isCloseTo(9 / Math.E, within(1e-7));
        SbmlModel equations = Sbml.parse(xml.replace("<cn>2</cn>", "<cn>4</cn>"));
        assertThat(equations.warnings()).singleElement().asString().contains("has been changed");
        assertThat(Documents.value(equations, "X", 1)).isCloseTo(7 / Math.E, within(1e-7));
        Documents.assertRefused(
                xml.replace("sbml\" version=\"1\"", "sbml\" version=\"3\""), "version 3", "later release");
    }

    @Test
    void textThatXmlCannotHoldLeavesTheOldFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("m.xml"), "old");
        assertThatThrownBy(() ->
                        Sbml.write(Model.builder("bell\u0007").compartments("X").build(), file))
                .hasMessageContaining("U+0007");
        assertThat(file).hasContent("old");
    }

    static String withoutAnnotation(String xml) {
        return xml.replaceAll("(?s)<annotation>.*</annotation>", "");
    }

    /** Compares the compartments by their order, which does not depend on how their ids are spelt. */
    static void assertSameRun(Model model, SbmlModel file, double until) {
        double[] expected = Simulation.of(model).until(until).finalState().toArray();
        State end = Simulation.of(file.model()).until(until).finalState();
        double scale = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < expected.length; i++) {
            assertThat(end.value(file.expression(file.variables().get(i))))
                    .as(model.name())
                    .isCloseTo(expected[i], within(1e-6 * Math.abs(expected[i]) + 1e-12 * scale));
        }
    }

    private static void assertComesBack(Model model) {
        String xml = Sbml.toXml(model);
        Model back = Sbml.parse(xml).model();
        Function<Model, List<String>> flows = each ->
                each.flows().stream().map(flow -> flow.kind() + " " + flow).toList();
        assertThat(flows.apply(back)).isEqualTo(flows.apply(model));
        assertThat(Sbml.toXml(back)).isEqualTo(xml);
        assertThat(Simulation.of(back).until(5).finalState().toArray())
                .isEqualTo(Simulation.of(model).until(5).finalState().toArray());
        NextGeneration original = NextGeneration.of(model.frozenAt(1)).ignoringImports();
        assertThat(NextGeneration.of(back.frozenAt(1)).ignoringImports().r0()).isEqualTo(original.r0());

        // The SBML must say the same by itself, as it has to for any other tool.
        SbmlModel plain = Sbml.parse(withoutAnnotation(xml));
        assertSameRun(model, plain, 5);
        List<String> infected = original.infectedCompartments().stream()
                .map(name -> plain.variables().get(model.compartments().indexOf(name)))
                .toList();
        assertThat(NextGeneration.of(plain.infected(infected).model().frozenAt(1))
                        .ignoringImports()
                        .r0())
                .as(model.toString())
                .isCloseTo(original.r0(), within(1e-9 * original.r0()));
    }

    static Model everyFeature() {
        TimeSeries table = TimeSeries.of(new double[] {0.5, 2, 3}, new double[] {0.2, 0.9, 0.4});
        return Model.builder("<All> \"in\" & one\n结核")
                .compartments("S", "V", "E", "I", "I₂")
                .reservoir("W")
                .parameter("β₁", 4, "a <b> & \"c\"")
                .parameter("beta1", 1e-7)
                .parameter("f", 0.1)
                .within(0, 1)
                .parameter("mu", 1.0 / 70)
                .parameter("r", table, Interpolation.SMOOTH)
                .parameter("k", table, Interpolation.LINEAR)
                .parameter("d", table, Interpolation.STEP)
                .define(
                        "care",
                        "min(r, 0.8) * (1 + (t > 2 && !(t >= 4))) + if(f, tanh(t), 0) + "
                                + "atan(sqrt(abs(sin(t)))) / factorial(floor(t))")
                .constraint("f + mu <= 1")
                .inflow(Split.of("S", "0.9").and("V", "0.1"), "100")
                .infection("S", Split.of("I", "f").rest("E"), standard("β₁", "I"), saturated("beta1", "W", "0.01"))
                .infection(
                        "V", "E", bilinear("beta1", "I"), standard("0.1", "I₂", "I₂ + V"), force("1e-5 * log(1 + I)"))
                .named("breakthrough")
                .transition("E", "I", "k")
                .flow("I", "I₂", "care * I / (1 + 0.01 * I)")
                .outflow("I₂", "d")
                .shedding("I", "W", "3")
                .outflow("W", "2")
                .mortality("mu")
                .jump(Jump.named("campaign").when("t >= 1.5").set("S", "S / 2").set("V", "V + S / 2"))
                .jump(Jump.named("boost").when("t >= 1.5").set("V", "V + 1").inTurn())
                .initial("S", "90 / mu")
                .initial("I", 10)
                .build();
    }

    static Model stratified() {
        return Model.builder("stratified")
                .compartments("S", "E", "I")
                .reservoir("W")
                .parameter("beta", 5)
                .parameter("k", 0.1)
                .parameter("r", 0.8)
                .within(0, 3)
                .parameter("p", 0.9)
                .parameter("size", 900)
                .define("stay", "1 / r")
                .define("prevalence", "I / N")
                .inflow("S", "10")
                .named("births")
                .inflow("S", "0.001 * N")
                .named("arrivals")
                .infection("S", "E", standard("beta", "I"), bilinear("1e-5", "W"))
                .transition("E", "I", "k")
                .transition("I", "S", "r")
                .shedding("I", "W", "1")
                .outflow("W", "4")
                .mortality("0.02")
                .initial("S", "size")
                .initial("I", 10)
                .build()
                .stratify(Strata.byAge(0, 5)
                        .shares(0.2, 0.8)
                        .values("k", 0.3, 0.05)
                        .infectiousness(0.1, 1)
                        .mixing(new double[][] {{1, 2}, {0.5, 3}}))
                .stratify(Strata.of("hiv", "no", "yes")
                        .only("S", "E", "I")
                        .shares(0.9, 0.1)
                        .initialShares("I", 0.5, 0.5)
                        .entering("births", "p", "1 - p")
                        .localInflow("arrivals")
                        .move("no", "yes", 0.01)
                        .multiply("r", 1, 0.5)
                        .susceptibility(1, 2))
                .toBuilder()
                .jump(Jump.named("cleaning").when("t >= 2").set("W", "0"))
                .build()
                .with("k_age_0_4", 0.25)
                .withInitial("E_0_4_no", 77);
    }

    private static Model random(SplittableRandom random, boolean strata) {
        ModelBuilder builder = Model.builder("random").compartments("S", "R").initial("S", random.nextDouble(1, 9));
        AtomicInteger count = new AtomicInteger();
        Supplier<String> rate = () -> {
            String name = List.of("p", "γ", "exp", "_").get(random.nextInt(4)) + count.incrementAndGet();
            if (random.nextInt(6) == 0) {
                builder.parameter(
                        name,
                        TimeSeries.of(
                                new double[] {0.3, 2, 4},
                                random.doubles(3, 0.1, 0.9).toArray()),
                        Interpolation.values()[random.nextInt(3)]);
            } else {
                builder.parameter(name, random.nextDouble(0.1, 0.9));
            }
            return name;
        };
        List<String> stages = IntStream.rangeClosed(0, random.nextInt(1, 5))
                .mapToObj(i -> "X" + i)
                .toList();
        String last = stages.get(stages.size() - 1);
        stages.forEach(stage -> builder.compartments(stage).initial(stage, random.nextDouble()));
        IntStream.range(1, stages.size())
                .forEach(i -> builder.transition(stages.get(i - 1), stages.get(i), rate.get()));
        builder.flow(last, "R", rate.get() + " * " + last + " / (1 + " + last + ")")
                .transition("R", random.nextBoolean() ? "S" : "X0", rate.get());
        builder.inflow("S", "3 * " + rate.get()).mortality(rate.get()).outflow(last, rate.get());
        boolean sheds = random.nextBoolean();
        if (sheds) {
            builder.reservoir("W").shedding(last, "W", rate.get()).outflow("W", rate.get());
        }
        for (String from : random.nextBoolean() ? List.of("S") : List.of("S", "R")) {
            String by = sheds && random.nextBoolean() ? "W" : last;
            Incidence incidence = List.of(
                            bilinear(rate.get(), by),
                            standard(rate.get(), by),
                            saturated(rate.get(), by, rate.get()),
                            force("1 - exp(-" + rate.get() + " * " + by + ")"))
                    .get(random.nextInt(4));
            builder.infection(
                    from,
                    random.nextBoolean()
                            ? Split.whole("X0")
                            : Split.of(last, rate.get()).rest("X0"),
                    incidence);
        }
        if (random.nextInt(4) == 0) {
            builder.jump(Jump.named("pulse").when("t - floor(t) > 0.25").set("S", "S * " + rate.get()));
            return builder.build();
        }
        return !strata || random.nextInt(3) > 0
                ? builder.build()
                : builder.build()
                        .stratify(Strata.byAge(0, 2)
                                .shares(0.3, 0.7)
                                .susceptibility(random.doubles(2).toArray()));
    }
}
