package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.model.Incidence.standard;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

class PopulationProspectsTest {
    private static final Model SIS = Model.builder("SIS")
            .compartments("S", "I")
            .parameter("beta", 0.6)
            .parameter("gamma", 0.4)
            .parameter("mu", 0.02)
            .inflow("S", "1")
            .named("births")
            .mortality("mu")
            .infection("S", "I", standard("beta", "I"))
            .transition("I", "S", "gamma")
            .outflow("I", "0.02")
            .initial("S", 0.9)
            .initial("I", 0.1)
            .build();

    @TempDir
    Path folder;

    @BeforeEach
    void writeMadeUpTables() throws IOException {
        write("popM", "age,2000,2005", "0-4,10,12", "5-9,9,9.5", "10+,40,44");
        write("popF", "age,2000,2005", "0-4,10,12", "5-9,27,28.5", "10+,40,44");
        write("mxM", "age,2000-2005", "0,0.1", "1,0.01", "5,0.004", "10,0.03");
        write("mxF", "age,2000-2005", "0,0.1", "1,0.01", "5,0.002", "10,0.02");
        write("tfr", "2000-2005", "1");
        write("percentASFR", "age,2000-2005", "0-4,0", "5-9,100");
    }

    private void write(String table, String header, String... rows) throws IOException {
        StringBuilder text = new StringBuilder("country_code,name," + header + "\n");
        for (String row : rows) {
            text.append("704,Viet Nam,").append(row).append('\n');
        }
        Files.writeString(folder.resolve(table + ".txt"), text.toString().replace(',', '\t'));
    }

    private Demography read() {
        return PopulationProspects.read(folder).country("VNM");
    }

    @Test
    void sexesAndInfantsAreJoinedByTheirWeights() {
        Demography read = read();
        assertThat(read.name()).isEqualTo("Viet Nam");
        assertThat(read.population(2003)).containsExactly(new double[] {22_000, 37_000, 84_000}, within(1e-9));
        assertThat(read.births(2003)).isCloseTo(27_750 / 5.0, within(1e-9));
        double lived = (1 - Math.exp(-0.1)) / 0.1 + Math.exp(-0.1) * (1 - Math.exp(-0.04)) / 0.01;
        assertThat(read.deathRates(2003))
                .containsExactly(new double[] {(1 - Math.exp(-0.14)) / lived, 0.0025, 0.025}, within(1e-12));
    }

    @Test
    void aRowMayBeRepeatedButNotContradicted() throws IOException {
        double[] rates = read().deathRates(2003);
        write("mxM", "age,2000-2005", "0,0.1", "1,0.01", "5,0.004", "10,0.03", "0,0.1", "5,0.004");
        assertThat(read().deathRates(2003)).containsExactly(rates);
        write("mxM", "age,2000-2005", "0,0.1", "1,0.01", "5,0.004", "10,0.03", "5,0.005");
        assertThatThrownBy(this::read).hasMessageContaining("is also in row");
    }

    @Test
    void whatIsMissingOrContradictoryIsNamed() throws IOException {
        assertThatThrownBy(() -> PopulationProspects.read(folder).country("IND"))
                .hasMessageContaining("no rows for the country 'IND'");
        write("migration", "2000-2005", "-400");
        assertThatThrownBy(this::read).hasMessageContaining("but migration has -80000");
        write("percentASFR", "age,2000-2005", "0-4,0", "5-9,1");
        assertThatThrownBy(this::read).hasMessageContaining("add up to 1, not 100");
        write("mxF", "age,1995-2000", "0,0.1", "1,0.01", "5,0.002", "10,0.02");
        assertThatThrownBy(this::read).hasMessageContaining("mxF has no figure for 2000 at age 0");
        write("mxF", "age,2000-2005", "0,0.1", "1,0.01", "10,0.02");
        assertThatThrownBy(this::read).hasMessageContaining("mxF do not make up the population's group 0-4");
        write("popF", "age,2000,2005", "0-4,10,12", "10+,40,44");
        assertThatThrownBy(this::read).hasMessageContaining("popF has no age group that starts at 5");
        write("popMprojMed", "age,2010", "0-4,10");
        assertThatThrownBy(this::read).hasMessageContaining("lacks the UN's tables popFprojMed.txt");
    }

    @Test
    void storedModelsKeepTheirDemographyTablesAndExpressions() throws IOException, ClassNotFoundException {
        TimeSeries table = TimeSeries.of(new double[] {2000, 2004}, new double[] {0.5, 0.9});
        Model model = SIS.stratify(Strata.byAge(0, 5)
                .demography(read())
                .values("beta", List.of(table, table), Interpolation.SMOOTH)
                .infectiousness("gamma", "1")
                .mixing(new String[][] {{"1", "gamma"}, {"0.1 * (t - 1990)", "2"}})
                .reciprocal());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
        }
        Model stored = (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        String xml = Sbml.toXml(model);
        Model annotated = Sbml.parse(xml).model();
        Model plain = Sbml.parse(xml.replaceAll("(?s)<annotation>.*?</annotation>", ""))
                .model();
        assertThat(annotated.toString()).isEqualTo(model.toString());
        for (Model copy : List.of(
                stored, annotated, plain, SIS.stratify(annotated.strata().get(0)))) {
            assertThat(end(copy)).containsExactly(end(model), within(0.01));
        }
    }

    private static double[] end(Model model) {
        return Simulation.of(model)
                .from(2000)
                .until(2005)
                .tolerance(1e-10, 1e-8)
                .run()
                .finalState()
                .toArray();
    }

    @Test
    void theFourCountriesFollowTheUnitedNationsTables() {
        PopulationProspects tables = PopulationProspects.read(SharedData.file("wpp2019"));
        // In thousands, from the files: people under 5 in 1950, over 65 in 2050, and net migrants in 2015-2020.
        Map<String, double[]> published = Map.of(
                "CHN",
                new double[] {76507.914, 365636.216, -1741.996},
                "India",
                new double[] {54170.080, 225427.855, -2663.434},
                "704",
                new double[] {3088.167, 22412.140, -399.999},
                "ZAF",
                new double[] {2023.750, 7919.726, 727.026});
        published.forEach((country, figures) -> {
            Demography un = tables.country(country);
            Trajectory run = Simulation.of(
                            SIS.stratify(Strata.byAge(0, 5, 15, 65).demography(un)))
                    .from(1950)
                    .until(2051)
                    .run();
            assertThat(run.value("N_0_4", 1950.5)).isCloseTo(1000 * figures[0], withinPercentage(1e-3));
            assertThat(run.value("N_65plus", 2050.5)).isCloseTo(1000 * figures[1], withinPercentage(1e-3));
            assertThat(5 * un.netMigration(2018, 0)[0])
                    .isCloseTo(1000 * figures[2], within(1e-3 * run.value("N", 2018)));
        });
    }

    @Test
    void contactMatricesAreFoundWithTheirAges() {
        Path contacts = SharedData.file("contacts");
        assertThat(ContactFiles.read(contacts, "LAO").lowerBounds()).hasSize(16).endsWith(70, 75);
        assertThat(ContactFiles.read(contacts.resolve("conmat_all_KIR.csv"), "296")
                        .lowerBounds())
                .startsWith(0, 3, 5);
        assertThatThrownBy(() -> ContactFiles.read(contacts.resolve("conmat_all_KIR.csv"), "CHN"))
                .hasMessageContaining("no contact matrix for 'CHN'");
        assertThatThrownBy(() -> ContactFiles.read(contacts.resolve("MUestimates_all_locations_1.xlsx"), "ZAF"))
                .hasMessageContaining("no contact matrix for 'ZAF'");

        // The authors' 18 groups are their own regrouping of the 85, to about eight digits.
        String name = "China_country_level_M_overall_contact_matrix_%d.csv";
        ContactMatrix coarse = ContactFiles.read(contacts.resolve(name.formatted(18)), "China");
        double[] people = DataFile.of(contacts.resolve("China_country_level_age_distribution_85.csv"))
                .vector();
        double[][] regrouped = ContactFiles.read(contacts.resolve(name.formatted(85)), "CHN")
                .regrouped(people, coarse.lowerBounds())
                .toArray();
        for (int row = 0; row < regrouped.length; row++) {
            assertThat(regrouped[row]).containsExactly(coarse.toArray()[row], within(1e-7));
        }
    }
}
