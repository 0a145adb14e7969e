# Moran's I of the series in the arguments, with 9,999 permutations: the median of three timings.
suppressMessages(library(spdep))

values <- as.numeric(commandArgs(TRUE))
weights <- nb2listw(cell2nb(length(values), 1), style = "B")
set.seed(1)
test <- NULL
seconds <- median(replicate(3, system.time(test <<- moran.mc(values, weights, nsim = 9999))[["elapsed"]]))
cat(sprintf('{"seconds": %f, "i": %.15g, "p": %.6f}\n', seconds, test$statistic, test$p.value))
