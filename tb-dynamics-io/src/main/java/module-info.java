/** Data files, SBML, plots, flow diagrams and reports. */
// Some libraries have no module descriptors, and the command is built later.
@SuppressWarnings({"requires-automatic", "module"})
module org.tbdynamics.io {
    requires transitive org.tbdynamics.core;
    requires java.desktop;
    requires java.xml;
    requires com.google.common; // for ELK, which cannot ask for it
    requires com.google.gson;
    requires de.siegmar.fastcsv;
    requires org.apache.commons.compress;
    requires org.apache.xmlgraphics.commons;
    requires org.eclipse.elk.alg.layered;
    requires org.eclipse.elk.core;
    requires org.eclipse.elk.graph;
    requires org.eclipse.emf.common;
    requires org.eclipse.emf.ecore;
    requires org.knowm.xchart;

    exports org.tbdynamics.io;
    exports org.tbdynamics.io.diagram;
    exports org.tbdynamics.io.plot;
    exports org.tbdynamics.io.report;
    exports org.tbdynamics.io.sbml;
    exports org.tbdynamics.io.internal.calendar to
            org.tbdynamics.cli;
    exports org.tbdynamics.io.internal to
            com.google.gson,
            org.tbdynamics.cli;
}
