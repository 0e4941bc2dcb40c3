import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.tbdynamics.io.DataFile;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.ResultFormat;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;

/** Reads series and a matrix from files of invented figures, and writes a table. */
public class Data {
    public static void main(String[] arguments) throws IOException {
        Path file = Files.createTempFile("example", ".csv");
        try {
            Files.writeString(file, """
                Tuberculosis cases

                Country;Year;Cases;Rate;Rate_lo;Rate_hi
                China;2018;1 259 308;61,5;52;70,5
                China;2019;NA;58;50;66,5
                India;2019;2 640 000;193;132;266
                """);
            DataTable table = DataTable.read(file);
            TimeSeries cases = table.country("CHN").series("cases");
            Estimates rate = table.country("China").between(2010, 2019).estimates("rate");
            System.out.println(table.distinct("country"));
            System.out.println(rate);

            Files.writeString(file, """
                country_code,name,age,2015,2020
                156,China,0-14,250,255
                156,China,15-64,1020,1010
                156,China,65+,130,170
                """);
            Map<AgeBand, TimeSeries> people = DataTable.read(file).country("China").byAge();
            Strata ages = Strata.byAge(AgeBand.lowerBounds(people.keySet()));
            System.out.println(people);
            System.out.println(ages.labels());

            Files.writeString(file, "age,0-14,15+\n0-14,7.5,4\n15+,1,9\n");
            double[][] contacts = DataFile.of(file).matrix();

            ResultTable result = new ResultTable(List.of("cases", "contacts"),
                List.of(List.of(cases.values()[0], contacts[0][1])));
            ResultFormat.JSON.write(result, file);
            ResultFormat.CSV.write(result, System.out);
        } finally {
            Files.delete(file);
        }
    }
}
