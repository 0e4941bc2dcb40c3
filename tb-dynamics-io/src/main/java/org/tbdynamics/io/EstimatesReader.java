package org.tbdynamics.io;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.ValueText.Part;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/** Finds the bounds of estimates: in their own cells, in other columns, or in other groups of columns. */
record EstimatesReader(DataTable table, TableLayout layout) {
    /** Reads the only estimates that the table has. */
    Estimates only() {
        List<String> bounded = Lists.filter(
                values(), name -> BoundHeadings.find(name, values()).isPresent());
        if (bounded.size() > 1) {
            throw layout.grid().refusal("name the column of estimates, one of " + Names.list(bounded));
        }
        if (bounded.size() == 1) {
            return named(null, bounded.get(0));
        }
        if (!layout.numbers(layout.columns()).hasBounds()) {
            throw noBounds("the table");
        }
        return inCells(DataTable::series);
    }

    Estimates named(@Nullable String time, String name) {
        if (layout.group(name).isPresent()) {
            List<String> groups = layout.groups();
            String own = groups.get(Lists.map(groups, HeaderMatcher::key).indexOf(HeaderMatcher.key(name)));
            return BoundHeadings.find(own, groups)
                    .map(bounds -> joined(table.series(name), table.series(bounds.low()), table.series(bounds.high())))
                    .orElseGet(() -> table.group(name).estimates());
        }
        int column = layout.column(name);
        String heading = layout.header().text(column);
        Optional<BoundHeadings> bounds = layout.has(heading + "_lo") && layout.has(heading + "_hi")
                ? Optional.of(new BoundHeadings(heading + "_lo", heading + "_hi"))
                : BoundHeadings.find(heading, values());
        if (layout.numbers(List.of(column)).hasBounds()) {
            return inCells(part -> time == null ? part.series(name) : part.series(time, name));
        }
        BoundHeadings found = bounds.orElseThrow(() -> noBounds("column " + HeaderMatcher.quote(name)));
        return table.inColumns(time, heading, found.low(), found.high());
    }

    /** Returns the column of best estimates in a group of columns, if it has bounds beside it. */
    Optional<String> best() {
        List<String> values = values();
        return Optional.of(Lists.filter(
                        values, name -> BoundHeadings.find(name, values).isPresent()))
                .filter(found -> found.size() == 1)
                .map(found -> found.get(0));
    }

    /** Returns the headings of the columns that are no labels or times. */
    private List<String> values() {
        return layout.names(Lists.filter(
                layout.columns(heading -> !heading.isEmpty() && !HeaderMatcher.isTime(heading)),
                column -> layout.body().stream()
                        .map(row -> row.cell(column))
                        .filter(cell -> !cell.isMissing())
                        .findFirst()
                        .filter(TableCell::isLabel)
                        .isEmpty()));
    }

    private Estimates inCells(Function<DataTable, TimeSeries> series) {
        return joined(
                series.apply(table), series.apply(table.reading(Part.LOW)), series.apply(table.reading(Part.HIGH)));
    }

    private Estimates joined(TimeSeries best, TimeSeries low, TimeSeries high) {
        try {
            return new Estimates(best, low, high);
        } catch (TbDynamicsException e) {
            throw new TbDynamicsException(e.reason(), layout.grid().source() + ": " + e.getMessage(), e);
        }
    }

    private TbDynamicsException noBounds(String subject) {
        return layout.grid()
                .refusal(subject + " has no bounds in its cells, and no columns are clearly headed as its bounds;"
                        + " name them, from " + Names.list(values()));
    }
}
