package org.tbdynamics.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms that ECMA-376 allows a workbook all read the same. */
class WorkbookTest {
    private static final String ROWS = Samples.sheet("@ t='s'><v>0</v>,n / 2018,1.5 / 2019,2");

    @TempDir
    Path folder;

    private DataTable read(String rows, UnaryOperator<String> edit) {
        Map<String, String> parts = new HashMap<>();
        Samples.workbookParts(rows).forEach((name, xml) -> parts.put(name, edit.apply(xml)));
        return DataTable.read(Samples.save(folder, Samples.zip(parts)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', emptyValue = "", textBlock = """
            ` r='\\w+'`                                   | ``
            http://schemas.openxmlformats.org/(\\w+)/2006 | http://purl.oclc.org/ooxml/$1
            Target='                                      | Target='/xl/
            Target='s0                                    | Target='./../XL/S%30
            <t>year</t>                                   | <r><t>ye</t></r><r><t>ar</t></r><rPh><t>ii</t></rPh>
            <t>year</t>                                   | <t>_x0079_ear_x000D_</t>
            </row>                                        | <c r='XFD9' s='3'/></row>
            </row>                                        | <c s='99'><v/></c></row>
            <v>2</v>                                      | <f t='shared' si='0'/><v> 2E0 </v>
            </sheetData>                                  | </sheetData><extLst><row><c><v>x</v></c></row></extLst>
            """)
    void otherSpellings(String pattern, String replacement) {
        assertThat(read(ROWS, xml -> xml.replaceAll(pattern, replacement)).series("year", "n"))
                .isEqualTo(Samples.series(2018, 1.5, 2019, 2));
    }

    @Test
    void prefixedElements() {
        UnaryOperator<String> prefixed = xml -> xml.replaceAll("<(/?)", "<$1x:").replace("xmlns=", "xmlns:x=");
        assertThat(read(ROWS, prefixed).series("year", "n")).isEqualTo(Samples.series(2018, 1.5, 2019, 2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            s='1'><v>42064</v>                | false | 2015-03-01
            s='1'><v>40602</v>                | true  | 2015-03-01
            s='1'><v>42064.75</v>             | false | 2015-03-01T18:00
            s='1'><v>59</v>                   | false | 1900-02-28
            s='1'><v>61</v>                   | false | 1900-03-01
            t='d'><v>2015-03-01T00:00:00</v>  | false | 2015-03-01
            """)
    void dates(String cell, boolean from1904, String date) {
        String option = "<workbookPr date1904='" + from1904 + "'/><sheets>";
        DataTable table =
                read(Samples.sheet("year,n,saved / 2018,1,@ " + cell), xml -> xml.replace("<sheets>", option));
        assertThat(table.distinct("saved")).containsExactly(date);
        assertThat(table.series("year", "n")).isEqualTo(Samples.series(2018, 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <v>0</v>  | <v>7</v>  | text that is not there
            r='B2'    | r='A2'    | no place
            r='B2'    | r='ZZZZ2' | no place
            s0.xml    | s1.xml    | is missing
            """)
    void damageIsNamed(String old, String replacement, String cause) {
        assertThatThrownBy(() -> read(ROWS, xml -> xml.replace(old, replacement)))
                .hasMessageContainingAll("damaged", cause);
    }
}
