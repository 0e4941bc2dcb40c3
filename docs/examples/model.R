# A model, its R0 and a data frame. Run with: Rscript model.R PATH/tbdyn.jar
library(rJava)
.jinit(commandArgs(trailingOnly = TRUE)[1])

model <- J("org.tbdynamics.model.Model")$builder("SEI")$compartments(c("S", "E", "I"))$
  parameter("A", 100)$parameter("mu", 0.02)$parameter("beta", 5)$parameter("k", 0.05)$parameter("r", 0.9)$
  equation("S", "A - beta * S * I / N + r * I - mu * S")$
  equation("E", "beta * S * I / N - (k + mu) * E")$
  equation("I", "k * E - (r + mu) * I")$
  initial("S", 4000)$initial("I", 20)$
  build()
cat(sprintf("R0 = %.5f\n", J("org.tbdynamics.reproduction.NextGeneration")$of(model)$r0()))

table <- J("org.tbdynamics.simulation.Simulation")$of(model)$until(50)$run()$table(5L, c("S", "E", "I"))
frame <- data.frame(Map(table$column, sapply(table$columns(), .jsimplify)), check.names = FALSE)
cat(sprintf("%d rows, I(50) = %.3f\n", nrow(frame), tail(frame$I, 1)))

invisible(tryCatch(model$with("betta", 3), TbDynamicsException = function(error) writeLines(error$jobj$getMessage())))
