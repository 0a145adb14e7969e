# One year's footprint by transect for 8 series, by sf's union and intersection. Reading and reprojection are not timed.
suppressMessages(library(sf))

damage <- st_transform(st_read(paste0("/vsizip/", commandArgs(TRUE)[1]), quiet = TRUE), 26913)
strips <- st_make_grid(offset = c(139000, 4072000), cellsize = c(625000, 3200), n = c(1, 155), crs = st_crs(damage))
agents <- list(
  all = unique(damage$DCA_CODE), mountain_pine_beetle = 11006, spruce_beetle = 11009, douglas_fir_beetle = 11007,
  western_spruce_budworm = 12040, pine_engraver = 11029, sudden_aspen_decline = 24032, subalpine_fir_mortality = 80002
)

footprint <- function(codes) {
  # Intersecting the union's parts lets the index skip most pairs, which is faster than clipping it whole.
  parts <- st_cast(st_union(st_geometry(damage)[damage$DCA_CODE %in% codes]), "POLYGON")
  pieces <- st_intersection(parts, strips)
  strip <- factor(attr(pieces, "idx")[, 2], levels = seq_along(strips))
  tapply(as.numeric(st_area(pieces)), strip, sum, default = 0) / 1e4
}

seconds <- system.time(hectares <- lapply(agents, footprint))[["elapsed"]]
lists <- sapply(hectares, function(areas) paste(sprintf("%.8f", areas), collapse = ","))
cat(sprintf('{"seconds": %f, "hectares": {%s}}\n', seconds, paste(sprintf('"%s": [%s]', names(lists), lists), collapse = ",")))
