using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Rasters;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Patterns.Landscape;

/// <summary>Puts each stand attribute on the analysis grid. A cell takes the stand at its centre, as in Nelson and Boots (2007).</summary>
/// <param name="polygons">The inventory's polygons, if it has any.</param>
/// <param name="rasters">The attributes' rasters, by name.</param>
internal sealed class StandRasterization(
    StandSettings settings, SourceFile? polygons, IReadOnlyDictionary<string, SourceFile> rasters, Grid grid, Crs crs, UnitContext unit)
{
    private readonly Dictionary<StandAttribute, UserRaster> openRasters = [];
    private readonly Dictionary<StandAttribute, float[]> byStand = [];
    private readonly Dictionary<StandAttribute, LayerWriter> writers = [];
    private readonly Dictionary<StandAttribute, long> impossibleCells = [];
    private List<Geometry> shapes = [];
    private long inventoryCells;
    private float mostPine;

    public void Write()
    {
        try
        {
            Open();
            foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
            {
                WriteBlock(block);
            }

            writers.Values.ToList().ForEach(writer => writer.Complete());
        }
        finally
        {
            openRasters.Values.Concat<IDisposable>(writers.Values).ToList().ForEach(open => open.Dispose());
        }

        Report();
    }

    private void Open()
    {
        if (polygons is not null)
        {
            using var source = unit.Open(polygons);
            var fields = new StandFields(settings, [.. source.Layers().SelectMany(found => found.Layer.Fields).Distinct()], polygons.Name);
            var stands = source.Polygons(crs, [.. fields.Wanted.Select(name => new[] { name })], grid.Extent);
            shapes = stands.ConvertAll(stand => stand.Shape);
            foreach (var attribute in StandAttribute.Layers.Where(fields.Has))
            {
                byStand[attribute] = [.. stands.Select(stand => (float)fields.Value(attribute, stand.Values))];
            }
        }

        foreach (var attribute in StandAttribute.Layers)
        {
            if (rasters.TryGetValue(attribute.Name, out var file))
            {
                openRasters[attribute] = new UserRaster(unit, file, attribute.Measure);
            }

            if (file is not null || byStand.ContainsKey(attribute) || settings.Assume.ContainsKey(attribute.Name))
            {
                writers[attribute] = new LayerWriter(unit.File(LandscapeLayers.FileOf(attribute.Name)), grid, crs, new(attribute.Name));
            }
        }
    }

    private void WriteBlock(CellWindow block)
    {
        var part = grid.Part(block);
        var stands = StandAtEachCentre(part);
        var layers = writers.Keys.ToDictionary(attribute => attribute, attribute =>
            openRasters.GetValueOrDefault(attribute)?.Read(part, crs, Resampling.Near) ?? Look(byStand.GetValueOrDefault(attribute), stands));
        var inInventory = Array.ConvertAll(stands, stand => stand >= 0);
        foreach (var values in openRasters.Keys.Select(attribute => layers[attribute]))
        {
            for (var cell = 0; cell < values.Length; cell++)
            {
                inInventory[cell] |= !float.IsNaN(values[cell]);
            }
        }

        inventoryCells += inInventory.AsSpan().Count(true);
        foreach (var (attribute, values) in layers)
        {
            var assumed = (float)settings.Assume.GetValueOrDefault(attribute.Name, double.NaN);
            var impossible = 0;
            for (var cell = 0; cell < values.Length; cell++)
            {
                if (inInventory[cell] && !(values[cell] >= 0 && values[cell] <= attribute.Most))
                {
                    impossible += float.IsNaN(values[cell]) ? 0 : 1;
                    values[cell] = assumed;
                }
            }

            impossibleCells[attribute] = impossibleCells.GetValueOrDefault(attribute) + impossible;
            writers[attribute].Write(block, values);
        }

        // Enumerable.Max passes over NaN, as Math.Max does not.
        mostPine = layers.GetValueOrDefault(StandAttribute.PinePercent)?.Append(mostPine).Max() ?? 0;
    }

    private static float[] Look(float[]? values, int[] stands) =>
        Array.ConvertAll(stands, stand => stand < 0 || values is null ? float.NaN : values[stand]);

    private int[] StandAtEachCentre(Grid part)
    {
        var box = part.Extent;
        var near = Enumerable.Range(0, shapes.Count).Where(stand => shapes[stand].EnvelopeInternal.Intersects(box)).ToList();
        return near.Count == 0
            ? [.. Enumerable.Repeat(-1, part.All.Count)]
            : Array.ConvertAll(Rasterizer.Indexes(part, near.ConvertAll(stand => shapes[stand])), place => place < 0 ? -1 : near[place]);
    }

    private void Report()
    {
        if (inventoryCells == 0)
        {
            unit.Warn("risk.stands: no stand covers a cell of the study area. Check the files and their `crs`.");
        }
        else if (mostPine == 0 && writers.ContainsKey(StandAttribute.PinePercent))
        {
            unit.Warn("risk.stands: no stand has pine. If the inventory has its own species codes, list the pines in `pine_species`.");
        }
        else if (mostPine is > 0 and <= 1)
        {
            unit.Warn("risk.stands: pine_percent is nowhere above 1. It is read as a percentage, so multiply a share by 100.");
        }

        foreach (var (attribute, cells) in impossibleCells.Where(entry => entry.Value > 0))
        {
            unit.Warn($"risk.stands: {attribute.Name} is below 0 or above {attribute.Most:N0} in {cells:N0} cells, taken as unknown.");
        }
    }
}
