package org.tbdynamics.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tbdynamics.models.Models;
import org.tbdynamics.stability.GlobalStability;

class PassageReaderTest {
    @Test
    void leavesNoLatexInTheProofOfATheorem() {
        GlobalStability theorems =
                GlobalStability.of(Models.get("vaccination").model()).forAllParameters();
        assertThat(PassageReader.toHtml(theorems.endemic().toLatex())
                        + PassageReader.toHtml(theorems.persistence().toLatex()))
                .containsSubsequence("Theorem.", "Assume one of", "Proof.", "LaSalle", "Theorem.")
                .doesNotContain("\\", "$", "``", "&amp;")
                // A command that the reader does not know would show as a name of several letters.
                .doesNotContainPattern("<mi>[A-Za-z]{2,}</mi>");
    }
}
