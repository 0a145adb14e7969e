using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Trees;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.ThreeStage;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Allocate;

internal sealed record DrawnPlot(string Stratum, int FramePlots, string Name, double TreesPerAcre, Envelope Square);

/// <summary>
/// The first stage: square photo plots wherever mortality is mapped, in strata of mapped trees an acre, drawn at random in each.
/// </summary>
internal static class PhotoFrame
{
    private static readonly string[][] StratumNames = [[PlotSheet.AllStrata], ["light", "heavy"], ["light", "medium", "heavy"]];

    public static List<DrawnPlot> Draw(TreeMap map, PhotoDrawSettings settings, double plotAcres, long seed, Action<string> warn)
    {
        if (map.Features.Count(feature => feature.Trees is null) is > 0 and var uncounted)
        {
            warn($"{map.Name}: {uncounted:N0} features have no tree count. Their plots are in the frame, "
                + "but they add nothing to trees an acre.");
        }

        var damage = map.Features.Where(feature => feature.Trees != 0).ToList();
        if (damage.Count == 0)
        {
            throw new InputException($"{map.Name}: has no mapped mortality to draw photo plots from. Check the year and the agent.");
        }

        var side = Math.Sqrt(plotAcres * Units.HectaresPerAcre * Units.SquareMetresPerHectare);
        var extent = TreeMap.Around(damage.Select(feature => feature.Shape));
        extent.ExpandBy(side);
        var grid = Grid.Covering(extent, side);
        var strata = TreesByPlot(grid, damage).OrderBy(plot => plot.Key)
            .ToLookup(plot => settings.Breaks.Count(start => plot.Value / plotAcres >= start * (1 - 1e-9)));
        var drawn = new List<DrawnPlot>();
        for (var rank = 0; rank <= settings.Breaks.Count; rank++)
        {
            var name = settings.Breaks.Count < StratumNames.Length ? StratumNames[settings.Breaks.Count][rank] : $"class_{rank + 1}";
            var (frame, wanted) = (strata[rank].ToList(), settings.PhotoPlots[settings.PhotoPlots.Count == 1 ? 0 : rank]);
            if (wanted > frame.Count)
            {
                var remedy = frame.Count > 0 ? "All are taken." : $"The mapped plots hold {Densities(strata, plotAcres)} trees an acre.";
                warn($"Stratum '{name}' has {frame.Count} photo plots, fewer than the {wanted} asked for. {remedy}");
            }

            var random = new RandomSource(seed, "allocate", "photos", name);
            var chosen = SimpleRandomDraw.Indices(frame.Count, Math.Min(wanted, frame.Count), random);
            foreach (var ((row, column), trees) in chosen.Order().Select(index => frame[index]))
            {
                var square = grid.Part(new(column, row, 1, 1)).Extent;
                var place = $"x{(long)Math.Round(square.MinX / side)}y{(long)Math.Round(square.MinY / side)}";
                drawn.Add(new(name, frame.Count, place, trees / plotAcres, square));
            }
        }

        return drawn;
    }

    /// <summary>The range within which breaks would part the plots.</summary>
    private static string Densities<TPlot>(ILookup<int, KeyValuePair<TPlot, double>> strata, double plotAcres)
    {
        var perAcre = strata.SelectMany(stratum => stratum).Select(plot => plot.Value / plotAcres).ToList();
        return $"{perAcre.Min():0.###} to {perAcre.Max():0.###}";
    }

    /// <summary>A raster's cells, as squares that photo plots share by area.</summary>
    public static TreeMap OfRaster(MappedCounts raster)
    {
        if (raster.Crs is not null && (raster.CellM is null || raster.Crs.MetresPerUnit != 1))
        {
            throw new InputException(
                $"{raster.Name}: photo plots need a raster in metres, true to area, and this is in {raster.Crs}. Project it.");
        }

        var counts = raster.Counts;
        var cells = Enumerable.Range(0, counts.Occupied.Length)
            .Select(index => new MappedTrees(raster.Shape(counts.CellAt(index)), counts.Occupied[index]));
        return new(raster.Name, raster.Crs, [.. cells], raster.Grid.Extent);
    }

    /// <summary>The sheet for the photo interpreter, whose last column is theirs to fill.</summary>
    public static FieldSheet Sheet(IEnumerable<DrawnPlot> plots) => new(
        [PlotSheet.Stratum, PlotSheet.FramePlots, PlotSheet.PhotoPlot, "x", "y", "trees_per_acre", PlotSheet.PhotoCount],
        [.. plots.Select(plot => new object?[]
        {
            plot.Stratum, plot.FramePlots, plot.Name, Math.Round(plot.Square.Centre.X, 1), Math.Round(plot.Square.Centre.Y, 1),
            Math.Round(plot.TreesPerAcre, 4), null,
        })]);

    public static void WriteMap(string path, Crs? crs, IEnumerable<DrawnPlot> plots) => CrewFile.Write(path, writer => writer.WriteLayer(
        "photo_plots",
        crs,
        OgcGeometryType.Polygon,
        [new(PlotSheet.Stratum, typeof(string)), new(PlotSheet.PhotoPlot, typeof(string)), new("trees_per_acre", typeof(double))],
        plots.Select(plot => CrewFile.Feature(Wkb.Factory.ToGeometry(plot.Square), plot.Stratum, plot.Name, plot.TreesPerAcre))));

    private static Dictionary<(int Row, int Column), double> TreesByPlot(Grid grid, List<MappedTrees> damage)
    {
        var (plots, coverage) = (new Dictionary<(int, int), double>(), new CellCoverage(grid));
        void Add(int row, int column, double trees) => plots[(row, column)] = plots.GetValueOrDefault((row, column)) + trees;
        foreach (var (shape, trees) in damage)
        {
            if (shape is Point point)
            {
                Add(grid.RowOf(point.Y), grid.ColumnOf(point.X), trees ?? 0);
                continue;
            }

            var shares = coverage.Of(shape, out var window);
            var treesPerFullPlot = (trees ?? 0) * grid.CellSize * grid.CellSize / shape.Area;
            for (var index = 0; index < shares.Length; index++)
            {
                if (shares[index] > 0)
                {
                    Add(window.Row + (index / window.Columns), window.Column + (index % window.Columns), shares[index] * treesPerFullPlot);
                }
            }
        }

        return plots;
    }
}
