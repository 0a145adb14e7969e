# The footprint of each code and of all damage in zones or 1 km cells, by sf or terra. Reading is not timed.
# Usage: Rscript areas.R sf|terra DIR WORK. It writes DIR/WORK_PEER.tsv and prints the seconds.
suppressMessages(library(sf))
arguments <- commandArgs(TRUE)
peer <- arguments[1]
work <- arguments[3]
in_folder <- function(name) file.path(arguments[2], paste0(name, ".tsv"))
read_shapes <- function(name) {
  rows <- read.delim(in_folder(name), header = FALSE, col.names = c("id", "wkt"))
  st_sf(id = rows$id, geometry = st_as_sfc(rows$wkt))
}

damage <- read_shapes("damage")
zones <- if (work == "grid") NULL else read_shapes(work)
cell_id <- function(x, y) 100000 * floor(x / 1000) + floor(y / 1000)

# The cells that the polygons' boxes reach, which is far fewer than the whole grid.
cells_under <- function(shapes) {
  corners <- unique(do.call(rbind, lapply(st_geometry(shapes), function(shape) {
    box <- floor(st_bbox(shape) / 1000)
    across <- box[1]:box[3]
    up <- box[2]:box[4]
    cbind(rep(across, length(up)), rep(up, each = length(across)))
  }))) * 1000
  squares <- lapply(seq_len(nrow(corners)), function(i) {
    ring <- cbind(corners[i, 1] + c(0, 1000, 1000, 0, 0), corners[i, 2] + c(0, 0, 1000, 1000, 0))
    structure(list(ring), class = c("XY", "POLYGON", "sfg"))
  })
  st_sf(id = cell_id(corners[, 1], corners[, 2]), geometry = st_sfc(squares))
}

# A polygon that meets no other needs no union, which saves most of the time.
with_sf <- function(codes) {
  shapes <- st_geometry(damage)[damage$id %in% codes]
  alone <- lengths(st_intersects(shapes)) == 1
  parts <- c(shapes[alone], if (any(!alone)) st_cast(st_union(shapes[!alone]), "POLYGON"))
  pieces <- st_intersection(parts, st_geometry(zones))
  rowsum(as.numeric(st_area(pieces)), zones$id[attr(pieces, "idx")[, 2]])
}

# terra's rasterize(cover = TRUE) samples 100 points a cell and is not exact, so cells are polygons here too.
with_terra <- function(codes) {
  parts <- terra::disagg(terra::aggregate(terra_damage[damage$id %in% codes, ]))
  terra::values(parts) <- data.frame(part = seq_len(nrow(parts)))
  pieces <- terra::intersect(parts, terra_zones)
  rowsum(suppressWarnings(terra::expanse(pieces, transform = FALSE)), pieces$id)
}

# Making the cells, and dropping damage that reaches no zone, are left out of the time.
if (work == "grid") {
  zones <- cells_under(damage)
} else {
  damage <- damage[lengths(st_intersects(damage, zones)) > 0, ]
}
if (peer == "terra") {
  terra_damage <- terra::vect(st_set_crs(damage, 26913))
  terra_zones <- terra::vect(st_set_crs(zones, 26913))
}

codes <- unique(damage$id)
series <- c(list(codes), as.list(codes))
seconds <- system.time(areas <- lapply(series, if (peer == "sf") with_sf else with_terra))[["elapsed"]]
lines <- Map(function(name, sums) sprintf("%d\t%.0f\t%.10f", name, as.numeric(rownames(sums)), sums / 1e4), c(0L, codes), areas)
writeLines(unlist(lines), in_folder(paste0(work, "_", peer)))
cat(seconds, "\n")
