import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Month;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.TimeSeries;

/** Reads months and fiscal years. */
public class Dates {
    public static void main(String[] arguments) throws IOException {
        Path file = Files.createTempFile("dates", ".csv");
        Files.writeString(file, "month,cases\nNov-15,86\nDec-15,88\nJan-16,91\n");
        TimeSeries cases = DataTable.read(file).series("cases");
        System.out.println(cases.table());
        System.out.println(cases.daysSince(LocalDate.of(2015, 11, 1)).table());

        Files.writeString(file, "year,cases\n2015/16,91\n2016/17,72\n");
        System.out.println(DataTable.read(file).fiscalYearFrom(Month.APRIL).series("cases").table());
        Files.delete(file);
    }
}
