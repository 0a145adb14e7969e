using System.Collections.Concurrent;
using System.Numerics.Tensors;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Cover;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Rasters;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Forest;

/// <summary>
/// Makes the mask block by block, so that memory is the same for a county and a nation, and measures the strips' forest on the way.
/// </summary>
internal sealed class ForestRasterization(PipelineConfig config, StudyFrame frame, UnitContext unit)
{
    /// <summary>The box around the contiguous United States has 16 billion cells of 30 m.</summary>
    public const long MaxCells = 50_000_000_000;

    private readonly ForestSettings settings = config.Get<ForestSettings>();

    public void Write(SourceFile file)
    {
        var grid = frame.GridOf(settings.CellM);
        if (grid.CellCount > MaxCells)
        {
            throw config.Error("forest.cell_m",
                $"gives {grid.CellCount:N0} cells, and the limit is {MaxCells:N0}. Raise it, or set a smaller `study_area`.");
        }

        using var source = unit.Open(file);
        var path = unit.PublishedFile(ForestMask.RasterName);
        using var writer = new GeoTiffWriter<byte>(path, grid, frame.Crs, [new RasterBand("forest (1) or not (0)")]);
        var forest = Fill(grid, settings.MeansRaster(source) ? Raster(source) : Polygons(source), writer);
        writer.Complete();
        if (forest.All(area => area <= 0))
        {
            // A failed unit's warnings are not shown, and the band or layers that were taken may be the cause.
            var problem = $"{file.Name} has no forest within the transects. Check `classes` or `filter`, and that it covers the study area.";
            throw config.Error("forest", string.Join(' ', unit.Warnings.Prepend(problem)));
        }

        RasterStyle.Write(path, [new(0, "#ffffff", "not forest", Transparent: true), new(1, "#4d8f5b", "forest")], discrete: true);
        unit.Set(ForestMask.StripAreasValue, forest);
    }

    private Func<ICoverSource> Raster(OpenSource source)
    {
        var part = source.Raster();
        if (settings.Classes.Count == 0)
        {
            throw config.Error(
                "forest", $"{part.Name} is a raster, so add `classes`: the values that are forest, such as [41, 42, 43] for NLCD.");
        }

        using var first = RasterReader.Open(part.Path, part.Name);
        var crs = source.File.CrsOf(first.Crs, part.Name);
        var band = BandChoice.Of(first, source.File, unit.Warn).Number;
        return () => new RasterCover(RasterReader.Open(part.Path, part.Name), crs, frame.Crs, settings.ClassCodes, band);
    }

    private Func<ICoverSource> Polygons(OpenSource source)
    {
        if (settings.Classes.Count > 0 || settings.Band is not null)
        {
            throw config.Error(
                settings.Classes.Count > 0 ? "forest.classes" : "forest.band",
                $"is for rasters, and {source.File.Name} holds polygons. Choose among them with `filter`.");
        }

        var cover = new PolygonCover(source.Polygons(frame.Crs, within: frame.Extent).Select(polygon => polygon.Shape));
        return () => cover;
    }

    /// <summary>Returns each strip's forest in square metres.</summary>
    private double[] Fill(Grid grid, Func<ICoverSource> open, GeoTiffWriter<byte> writer)
    {
        var (strips, forest) = (frame.Strips.Outlines, new double[frame.Strips.Outlines.Count]);
        var studyArea = frame.StudyArea is { } area ? new PolygonCover([area]) : null;
        var idle = new ConcurrentBag<(ICoverSource Cover, MaskMeasure Measure, byte[] Inside)>();
        var masks = Enumerable.Range(0, 16 * unit.Parallel.MaxDegreeOfParallelism).Select(_ => new Lazy<byte[]>(NewBlock)).ToArray();
        try
        {
            foreach (var blocks in grid.All.Blocks(ForestMask.BlockSize).Chunk(masks.Length))
            {
                var parts = new List<(int Strip, double Area)>[blocks.Length];
                Parallel.For(0, blocks.Length, unit.Parallel, i =>
                {
                    var tools = idle.TryTake(out var ready) ? ready : (Cover: open(), Measure: new MaskMeasure(), Inside: NewBlock());
                    var block = grid.Part(blocks[i]);
                    var mask = masks[i].Value.AsSpan(0, blocks[i].Count);
                    tools.Cover.Fill(block, mask);
                    if (studyArea is not null)
                    {
                        studyArea.Fill(block, tools.Inside);
                        TensorPrimitives.BitwiseAnd(mask, tools.Inside.AsSpan(0, mask.Length), mask);
                    }

                    tools.Measure.Load(block, mask);
                    parts[i] = Measure(strips, block.Extent, tools.Measure);
                    idle.Add(tools);
                });
                foreach (var (i, block) in blocks.Index())
                {
                    writer.Write(block, masks[i].Value);
                    parts[i].ForEach(part => forest[part.Strip] += part.Area);
                }
            }
        }
        finally
        {
            idle.ToList().ForEach(tools => tools.Cover.Dispose());
        }

        return forest;
    }

    private static byte[] NewBlock() => new byte[ForestMask.BlockSize * ForestMask.BlockSize];

    // Rounding can leave a trace of area in a strip without forest, which must not bring it into the frame.
    private static List<(int Strip, double Area)> Measure(IReadOnlyList<Geometry> strips, Envelope block, MaskMeasure measure) =>
        [.. strips.Index().Where(strip => measure.Marked > 0 && strip.Item.EnvelopeInternal.Intersects(block))
            .Select(strip => (strip.Index, Area: measure.AreaWithin(strip.Item))).Where(part => part.Area > 1e-3)];
}
