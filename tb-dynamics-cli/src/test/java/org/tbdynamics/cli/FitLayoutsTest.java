package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits I' = -k I, from I = 100 in 2015, to counts that halve each year. */
class FitLayoutsTest {
    @TempDir
    Path folder;

    private Invocation fit(String table, String options) throws IOException {
        return Invocation.line("fit " + Files.writeString(folder.resolve("decay.xml"), DatedFitTest.DECAY) + " --data "
                + Files.writeString(folder.resolve("data.csv"), table.replace(" / ", "\n"))
                + " --from 2015 --estimate k=0.001..10 --starts 2 --json --observe I " + options);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,n / 2016,50 [40-60] / 2017,25 [20-30]        | --noise bounds
            2016,2017 / 50 [40-60],25 [20-30]                 | --noise log-bounds
            year,best,lo,hi / 2016,50,40,60 / 2017,25,20,30   | --column best --noise bounds
            at,n,low,high / 2016,50,40,60 / 2017,25,20,30     | --column n --noise bounds --time at
            year,n,a,b / 2016,50,40,60 / 2017,25,20,30        | --column n --low a --high b --noise bounds
            year,n / 2015,100 / 2016,-10 / 2017,25            | --missing -10
            """)
    void layouts(String table, String options) throws IOException {
        double rate = fit(table, options)
                .json()
                .getAsJsonArray("estimates")
                .get(0)
                .getAsJsonObject()
                .get("estimate")
                .getAsDouble();
        assertThat(rate).isCloseTo(Math.log(2), within(1e-5));
    }

    @Test
    void aNegativeCountIsRefusedAndANegativeMeasurementIsNamed() throws IOException {
        fit("year,n / 2015,100 / 2016,-10 / 2017,25", "")
                .assertFailed("row 3, column B: '-10' is negative, which a count cannot be;"
                        + " if it stands for no data, give it with --missing");
        assertThat(fit("year,n / 2015,100 / 2016,50.5 / 2030,-0.2", "").success())
                .contains("-0.2 at t = 2030");
    }
}
