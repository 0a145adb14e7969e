using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Grids;

/// <summary>Chooses the one grid of all years, and refuses one that is too large to write.</summary>
internal sealed class GridLayout
{
    private const double MostCells = 400e6;
    private const double MostDamagedCells = 100e6;
    private const double MostCubeCells = 10e9;

    private readonly PipelineConfig config;
    private readonly StudyFrame frame;
    private readonly Envelope extent;
    private readonly double mappedSquareMetres;
    private readonly int cubeLayers;

    /// <param name="cubeLayers">The years of all cubes together.</param>
    public GridLayout(PipelineConfig config, StudyFrame frame, IReadOnlyList<DamageReach> years, int cubeLayers)
    {
        this.config = config;
        this.frame = frame;
        this.cubeLayers = cubeLayers;
        mappedSquareMetres = years.Sum(year => year.MappedHa) * Units.SquareMetresPerHectare;

        // Damage beside the frame belongs on the grid, but one mistyped vertex must not stretch it.
        var limit = frame.Extent;
        limit.ExpandBy(2 * StudyFrame.FarMetres);
        var damage = years.Aggregate(BoundingBox.Empty, (all, year) => all.Union(year.ToBox()));
        extent = Widened(frame.Extent, frame.Extent.ExpandedBy(damage.ToEnvelope().Intersection(limit)));
    }

    /// <summary>Square cells in the project's system, with their edges on multiples of their size.</summary>
    public RasterGrid Own(double cellM)
    {
        if (Excess(cellM) is { } excess)
        {
            throw config.Error("grid.cell_m", $"{cellM} m {excess}. A cell_m of {FittingCell()} would fit.");
        }

        return RasterGrid.Of(Grid.Covering(extent, cellM), frame.Crs);
    }

    public RasterGrid Like(UnitContext unit, SourceFile file, bool crop)
    {
        var whole = GridOf(unit, file);
        var window = whole.WindowOf(frame.Crs, extent);
        if (window.IsEmpty)
        {
            throw config.Error("grid.like", $"{file.Name} lies wholly outside the study area. Check the file and its `crs`.");
        }

        var grid = crop ? whole.Part(window) : whole;
        var cellArea = whole.CellAreas(frame.Crs, [(window.Column + (window.Columns / 2), window.Row + (window.Rows / 2))])[0];
        if (Excess(grid.Columns, grid.Rows, cellArea) is { } excess)
        {
            var cropping = Excess(window.Columns, window.Rows, cellArea) is null
                ? $"Set grid.crop: true to keep the {window.Columns:N0} x {window.Rows:N0} around the study area. Or give"
                : "Give";
            throw config.Error(
                "grid.like",
                $"{file.Name} {excess}. {cropping} a coarser raster, or `cell_m` in its place; a cell_m of {FittingCell()} would fit.");
        }

        return grid;
    }

    /// <summary>The frame grows in large steps, because every year's rasters are written again when it does.</summary>
    private static Envelope Widened(Envelope frame, Envelope needed)
    {
        var step = frame.MaxExtent / 20;
        double Margin(double beyond) => step * Math.Ceiling(beyond / step);
        return new Envelope(
            frame.MinX - Margin(frame.MinX - needed.MinX),
            frame.MaxX + Margin(needed.MaxX - frame.MaxX),
            frame.MinY - Margin(frame.MinY - needed.MinY),
            frame.MaxY + Margin(needed.MaxY - frame.MaxY));
    }

    private string? Excess(double columns, double rows, double damagedCells, double margin) =>
        columns * rows * margin > MostCells || Math.Max(columns, rows) > Grid.MaxSide
            ? $"makes a grid of {columns:N0} x {rows:N0} cells, which is too large to write: "
                + $"the limit is {MostCells:N0} cells, and {Grid.MaxSide:N0} a side"
        : damagedCells * margin > MostDamagedCells
            ? $"makes about {damagedCells:N0} damaged cells over the years, which is too large to write: the limit is {MostDamagedCells:N0}"
        : columns * rows * cubeLayers * margin > MostCubeCells
            ? $"makes cubes of {columns * rows * cubeLayers:N0} cells in all, which is too large to write: the limit is {MostCubeCells:N0}"
        : null;

    private string? Excess(double columns, double rows, double cellArea) =>
        Excess(columns, rows, mappedSquareMetres / cellArea, margin: 1);

    private string? Excess(double cellM, double margin = 1) => Excess(
        Math.Ceiling(extent.MaxX / cellM) - Math.Floor(extent.MinX / cellM),
        Math.Ceiling(extent.MaxY / cellM) - Math.Floor(extent.MinY / cellM),
        mappedSquareMetres / (cellM * cellM),
        margin);

    /// <summary>A round size that leaves room for more years.</summary>
    private double FittingCell() => Enumerable.Range(0, 7)
        .SelectMany(power => (double[])[1, 2, 3, 5], (power, step) => step * Math.Pow(10, power))
        .First(cellM => Excess(cellM, margin: 4) is null);

    private RasterGrid GridOf(UnitContext unit, SourceFile file)
    {
        using var source = unit.Open(file);
        var part = source.Raster();
        using var raster = RasterReader.Open(part.Path, part.Name);
        return raster.PixelToMap?.MatrixEntries switch
        {
            [not 0 and var stepX, 0, var x, 0, not 0 and var stepY, var y] =>
                new(file.CrsOf(raster.Crs, part.Name).Wkt, x, y, stepX, stepY, raster.Columns, raster.Rows),
            null => throw config.Error("grid.like", $"{part.Name} is a plain image with no place on the map. Give a georeferenced raster."),
            _ => throw config.Error("grid.like", $"{part.Name} is rotated. Give a raster whose rows run east-west, as gdalwarp makes."),
        };
    }
}
