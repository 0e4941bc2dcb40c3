/**
 * The model builder and every analysis. The internal packages are exported only to the library's other modules, whose
 * versions must match this one's.
 */
// EJML and Hipparchus have no module descriptors, and the other modules are built later.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic", "module"})
module org.tbdynamics.core {
    requires transitive ejml.core;
    requires transitive hipparchus.core;
    requires transitive hipparchus.ode;
    requires ejml.ddense;
    requires ejml.dsparse;
    requires hipparchus.optim;
    requires org.objectweb.asm;
    requires static transitive org.jspecify;

    exports org.tbdynamics;
    exports org.tbdynamics.calibration;
    exports org.tbdynamics.control;
    exports org.tbdynamics.equilibrium;
    exports org.tbdynamics.expression;
    exports org.tbdynamics.model;
    exports org.tbdynamics.reproduction;
    exports org.tbdynamics.scenario;
    exports org.tbdynamics.simulation;
    exports org.tbdynamics.stability;
    exports org.tbdynamics.stochastic;
    exports org.tbdynamics.uncertainty;
    exports org.tbdynamics.internal.calendar to
            org.tbdynamics.cli,
            org.tbdynamics.io;
    exports org.tbdynamics.internal.compiler.ir to
            org.tbdynamics.io;
    exports org.tbdynamics.internal.math.function to
            org.tbdynamics.io;
    exports org.tbdynamics.internal.math.stats to
            org.tbdynamics.cli,
            org.tbdynamics.models;
    exports org.tbdynamics.internal.model.declaration to
            org.tbdynamics.io;
    exports org.tbdynamics.internal.model.equations to
            org.tbdynamics.io;
    exports org.tbdynamics.internal.model.inputs to
            org.tbdynamics.cli,
            org.tbdynamics.io;
    exports org.tbdynamics.internal.model.resolved to
            org.tbdynamics.cli,
            org.tbdynamics.io;
    exports org.tbdynamics.internal.nextgeneration to
            org.tbdynamics.io;
    exports org.tbdynamics.internal.periodic to
            org.tbdynamics.cli;
    exports org.tbdynamics.internal.ode to
            org.tbdynamics.cli;
    exports org.tbdynamics.internal.ode.kernels to
            org.tbdynamics.cli;
    exports org.tbdynamics.internal.steadystate.reduction to
            org.tbdynamics.cli,
            org.tbdynamics.io;
    exports org.tbdynamics.internal.structure to
            org.tbdynamics.cli,
            org.tbdynamics.io;
    exports org.tbdynamics.internal.symbolic to
            org.tbdynamics.models;
    exports org.tbdynamics.internal.util to
            org.tbdynamics.io,
            org.tbdynamics.models;
    exports org.tbdynamics.internal.util.text to
            org.tbdynamics.cli,
            org.tbdynamics.io,
            org.tbdynamics.models;
}
