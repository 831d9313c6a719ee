# Usage: Rscript desolve.R LIBRARY RTOL ATOL. Prints the median seconds for the workload, then each final I.
library(deSolve)
arguments <- commandArgs(trailingOnly = TRUE)
dyn.load(arguments[1])
tolerances <- as.numeric(arguments[2:3])
final <- function(tau) {
  dede(c(6.5, 0.4, 5, 7, 38), c(0, 500), "rates", tau, dllname = "sqirv", initfunc = "set_up",
       rtol = tolerances[1], atol = tolerances[2], maxsteps = 1e6, control = list(mxhist = 1000))[2, 4]
}
workload <- function() vapply(0.7 + (0:511) / 512, final, 0)
values <- workload()
cat(format(c(median(replicate(5, system.time(workload())[["elapsed"]])), values), digits = 17))
