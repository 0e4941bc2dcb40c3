package org.tbdynamics.io.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.tbdynamics.io.internal.Markup;

/** The frame of a report: its style, its heading and its list of contents. */
final class Page {
    /** Forbids every script and every request, whatever a name in the page may hold. */
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private Page() {}

    static String of(String title, String subtitle, String summaryHtml, List<Section> sections) {
        StringBuilder contents = new StringBuilder();
        StringBuilder body = new StringBuilder();
        for (int i = 0; i < sections.size(); i++) {
            Section section = sections.get(i);
            String id = "section-" + (i + 1);
            contents.append("<a href=\"#" + id + "\">" + Markup.escape(section.title()) + "</a>\n");
            body.append("<section id=\"" + id + "\">\n" + Html.text("h2", "", section.title())
                    + Html.join(section.blocks(), Supplier::get) + "</section>\n");
        }
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n"
                + "<link rel=\"icon\" href=\"data:,\">\n"
                + Html.text("title", "", title) + Html.element("style", "", style()) + "</head>\n<body>\n"
                + Html.element(
                        "header",
                        "",
                        Html.text("h1", "", title) + (subtitle.isEmpty() ? "" : Html.paragraph(subtitle)) + summaryHtml)
                + Html.element("nav", "", contents.toString())
                + Html.element("main", "", body.toString())
                + Html.text("footer", "", "Made with tb-dynamics. Numbers are rounded to at most six digits.")
                + "</body>\n</html>\n";
    }

    private static String style() {
        try (InputStream css = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
            return new String(css.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
