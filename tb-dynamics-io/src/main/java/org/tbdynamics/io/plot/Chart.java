package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;

/**
 * All that a plot shows.
 *
 * @param rows the names of the rows of a bar chart from the bottom up, and otherwise empty
 */
record Chart(String title, String xTitle, String yTitle, List<Layer> layers, List<String> rows) {
    Chart {
        layers = List.copyOf(layers);
        rows = List.copyOf(rows);
    }

    Chart(String title, String xTitle, String yTitle, List<Layer> layers) {
        this(title, xTitle, yTitle, layers, List.of());
    }

    Chart showing(List<Layer> others) {
        return new Chart(title, xTitle, yTitle, others, rows);
    }

    Chart plus(List<Layer> more) {
        List<Layer> all = new ArrayList<>(layers);
        // A single curve is named by the axis title. With more layers it needs a legend entry.
        if (all.size() == 1 && all.get(0).label().isEmpty()) {
            all.set(0, all.get(0).labelled(yTitle));
        }
        all.addAll(more);
        return showing(all);
    }

    /** Renames the first layer, and any others that share its entry in the legend. */
    Chart labelled(String label) {
        if (layers.isEmpty()) {
            throw new TbDynamicsException("the plot has no curve to label");
        }
        String old = layers.get(0).label();
        List<Layer> all = new ArrayList<>(layers);
        all.replaceAll(layer -> !old.isEmpty() && layer.label().equals(old) ? layer.labelled(label) : layer);
        all.set(0, all.get(0).labelled(label));
        return showing(all);
    }

    /** Returns the layers as they are laid over another chart, under a label and in colours of their own. */
    List<Layer> over(Chart below, String label) {
        if (!rows.isEmpty() || !xTitle.equals(below.xTitle)) {
            throw new TbDynamicsException("a plot along '" + Names.shorten(Subscripts.plain(xTitle))
                    + "' cannot be laid over one along '" + Names.shorten(Subscripts.plain(below.xTitle)) + "'");
        }
        if (isShaded()) {
            throw new TbDynamicsException("contours would hide the plot below; lay that plot over them instead");
        }
        String own = below.layers.size() + " ";
        return layers.stream()
                .map(layer -> new Layer(
                        layer.mark(),
                        layer.label().isEmpty()
                                ? (layers.size() == 1 ? label : "")
                                : label.isEmpty() ? layer.label() : label + ", " + layer.label(),
                        layer.group().isEmpty() ? "" : own + layer.group(),
                        layer.x(),
                        layer.y()))
                .toList();
    }

    boolean isShaded() {
        return layers.stream().anyMatch(layer -> layer.mark() == Layer.Mark.SHADE);
    }

    /** Returns the entries of the legend. */
    List<String> entries() {
        return layers.stream()
                .map(Layer::label)
                .filter(label -> !label.isEmpty())
                .distinct()
                .toList();
    }

    String describe() {
        List<String> labels = rows.isEmpty() ? entries() : rows;
        return Subscripts.plain((title.isEmpty() ? "" : title + ". ") + "Plot of "
                + (yTitle.isEmpty() ? "" : yTitle + " against ") + xTitle
                + (labels.isEmpty() ? "" : ": " + Names.list(labels)));
    }
}
