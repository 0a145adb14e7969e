# Gi* by spdep and Mann-Kendall by cor.test, on the synthetic stack of SpaceTimeGiStarTests.
# Prints the reference values that those tests hold.
suppressPackageStartupMessages(library(spdep))
cube <- expand.grid(column = 0:6, row = 0:4, survey = 0:9)
code <- with(cube, (column * 7 + row * 13 + survey * 29 + column * row * survey) %% 17)
cube$value <- with(cube, ifelse(code < 11, 0, code / 32) + ifelse(column < 2 & row < 2, survey / 16, 0))
cube <- subset(cube, !(survey == 4 & column >= 3) & !(column == 6 & row == 0))

neighbours <- lapply(seq_len(nrow(cube)), function(i) which(
  abs(cube$column - cube$column[i]) <= 1 & abs(cube$row - cube$row[i]) <= 1 & (cube$survey[i] - cube$survey) %in% 0:1))
neighbours <- structure(neighbours, class = "nb", region.id = seq_len(nrow(cube)), self.included = TRUE)
cube$z <- as.numeric(localG(cube$value, nb2listw(neighbours, style = "B")))

for (cell in list(c(0, 0), c(2, 2), c(3, 1), c(5, 1), c(6, 4))) {
  z <- subset(cube, column == cell[1] & row == cell[2])$z
  trend <- cor.test(seq_along(z), round(z, 10), method = "kendall", exact = FALSE, continuity = TRUE)$statistic
  cat(sprintf("%d, %d, %.6f, new[] { %s }\n", cell[1], cell[2], trend, paste(sprintf("%.5f", z), collapse = ", ")))
}
tied <- c(0, 0, 0, 2, 0, 1, 1, 3, 2, 2, 5, 0)
cat(sprintf("%.6f\n", cor.test(seq_along(tied), tied, method = "kendall", exact = FALSE, continuity = TRUE)$statistic))
