"""A model, its R0 and a data frame. Run with: python3 model.py PATH/tbdyn.jar"""
import sys

import jpype.imports
import pandas as pd

# Debian's JPype needs its own jar named too; elsewhere that entry is ignored.
jpype.startJVM(classpath=[sys.argv[1], "/usr/share/java/org.jpype.jar"], convertStrings=True)

from org.tbdynamics import TbDynamicsException
from org.tbdynamics.model import Incidence, Model
from org.tbdynamics.reproduction import NextGeneration
from org.tbdynamics.simulation import Simulation

model = (Model.builder("SEI").compartments("S", "E", "I")
    .parameter("A", 100).parameter("mu", 0.02).parameter("beta", 5).parameter("k", 0.05).parameter("r", 0.9)
    .inflow("S", "A").mortality("mu")
    .infection("S", "E", Incidence.standard("beta", "I"))
    .transition("E", "I", "k").transition("I", "S", "r")
    .initial("S", 4000).initial("I", 20)
    .build())
print("R0 = %.5f" % NextGeneration.of(model).r0())

table = Simulation.of(model).until(50).run().table(5, "S", "E", "I")
frame = pd.DataFrame({name: table.column(name) for name in table.columns()})
print("%d rows, I(50) = %.3f" % (len(frame), frame["I"].iloc[-1]))

try:
    model.with_("betta", 3)
except TbDynamicsException as error:
    print(error.getMessage())
